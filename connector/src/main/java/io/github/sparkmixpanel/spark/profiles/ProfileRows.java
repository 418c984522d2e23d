package io.github.sparkmixpanel.spark.profiles;

import io.github.sparkmixpanel.api.MixpanelClient;
import io.github.sparkmixpanel.api.Usage;
import io.github.sparkmixpanel.engage.PageRun;
import io.github.sparkmixpanel.engage.ProfileStream;
import io.github.sparkmixpanel.json.Envelope;
import io.github.sparkmixpanel.spark.column.Columns;
import io.github.sparkmixpanel.spark.scan.RowSource;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/** Turns a task's profiles into rows. */
final class ProfileRows implements RowSource {
  private final ProfileStream profiles;
  private final Predicate<Envelope> wanted;
  private final Function<Envelope, InternalRow> toRow;
  private long rowsToGo;

  ProfileRows(
      MixpanelClient client,
      List<Supplier<PageRun>> runs,
      Columns columns,
      Usage usage,
      Predicate<Envelope> wanted,
      @Nullable Integer limit) {
    this.profiles = new ProfileStream(client, runs, ProfileColumns.neededBy(columns));
    this.wanted = wanted;
    this.toRow = ProfileColumns.newConverter(columns, usage);
    this.rowsToGo = limit == null ? Long.MAX_VALUE : limit;
  }

  @Override
  public @Nullable InternalRow next() {
    Envelope profile = rowsToGo-- > 0 ? profiles.next() : null;
    while (profile != null && !wanted.test(profile)) {
      profile = profiles.next();
    }
    return profile == null ? null : toRow.apply(profile);
  }

  @Override
  public void close() {
    profiles.close();
  }
}
