package io.github.sparkmixpanel.spark.profiles;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.api.Caller;
import io.github.sparkmixpanel.api.Connection;
import io.github.sparkmixpanel.api.MixpanelClient;
import io.github.sparkmixpanel.engage.PageRun;
import io.github.sparkmixpanel.engage.ProfileRequest;
import io.github.sparkmixpanel.engage.ProfileSession;
import io.github.sparkmixpanel.json.Envelope;
import io.github.sparkmixpanel.spark.column.Columns;
import io.github.sparkmixpanel.spark.scan.RowPartition;
import io.github.sparkmixpanel.spark.scan.RowSource;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Whole sessions that one task opens and reads in turn, until it has {@code limit} rows. */
record SessionsPartition(
    Connection connection, List<ProfileRequest> batches, @Nullable Integer limit, Columns columns)
    implements RowPartition {

  @Override
  public RowSource open(Caller caller) {
    MixpanelClient client = new MixpanelClient(connection, caller);
    List<Supplier<PageRun>> runs =
        batches.stream()
            .<Supplier<PageRun>>map(
                batch -> () -> ProfileSession.open(client, batch).runs(1).get(0))
            .toList();
    // Two ids in different batches can be aliases of one profile.
    Set<String> seen = new HashSet<>();
    Predicate<Envelope> isNew =
        profile -> batches.size() == 1 || seen.add(requireNonNull(profile.label()).text());
    return new ProfileRows(client, runs, columns, caller.usage(), isNew, limit);
  }
}
