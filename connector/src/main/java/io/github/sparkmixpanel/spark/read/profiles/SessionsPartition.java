package io.github.sparkmixpanel.spark.read.profiles;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.profiles.PageSequence;
import io.github.sparkmixpanel.client.profiles.ProfileRequest;
import io.github.sparkmixpanel.client.profiles.ProfileSession;
import io.github.sparkmixpanel.spark.read.column.ScanColumns;
import io.github.sparkmixpanel.spark.scan.MixpanelInputPartition;
import io.github.sparkmixpanel.spark.scan.RowSource;
import io.github.sparkmixpanel.support.json.Envelope;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Whole sessions that one task opens and reads in turn, until it has {@code limit} rows. */
record SessionsPartition(
    Connection connection,
    List<ProfileRequest> batches,
    @Nullable Integer limit,
    ScanColumns columns)
    implements MixpanelInputPartition {

  @Override
  public RowSource open(RequestContext context) {
    MixpanelClient client = new MixpanelClient(connection, context);
    List<Supplier<PageSequence>> runs =
        batches.stream()
            .<Supplier<PageSequence>>map(
                batch -> () -> ProfileSession.open(client, batch).runs(1).get(0))
            .toList();
    // Two ids in different batches can be aliases of one profile.
    Set<String> seen = new HashSet<>();
    Predicate<Envelope> isNew =
        profile -> batches.size() == 1 || seen.add(requireNonNull(profile.label()).text());
    return new ProfileRows(connection, context, runs, columns, isNew, limit);
  }
}
