package io.github.sparkmixpanel.spark.read.profiles;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.profiles.PageSequence;
import io.github.sparkmixpanel.client.profiles.ProfileStream;
import io.github.sparkmixpanel.spark.read.column.ScanColumns;
import io.github.sparkmixpanel.spark.scan.RowSource;
import io.github.sparkmixpanel.support.json.Envelope;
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
      Connection connection,
      RequestContext context,
      List<Supplier<PageSequence>> runs,
      ScanColumns columns,
      Predicate<Envelope> wanted,
      @Nullable Integer limit) {
    this.profiles =
        new ProfileStream(
            new MixpanelClient(connection, context), runs, ProfileColumns.neededBy(columns));
    this.wanted = wanted;
    this.toRow =
        ProfileColumns.newConverter(columns, connection.access()::provenProjectId, context);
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
