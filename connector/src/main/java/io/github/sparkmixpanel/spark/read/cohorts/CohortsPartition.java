package io.github.sparkmixpanel.spark.read.cohorts;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.profiles.ProfileRequest;
import io.github.sparkmixpanel.client.profiles.ProfileSession;
import io.github.sparkmixpanel.client.profiles.ProfileStream;
import io.github.sparkmixpanel.spark.scan.MixpanelInputPartition;
import io.github.sparkmixpanel.spark.scan.RowSource;
import io.github.sparkmixpanel.support.json.Envelope;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** The cohorts whose members one task reads, one after the other. */
record CohortsPartition(Connection connection, List<CohortChoice.Listed> cohorts)
    implements MixpanelInputPartition {
  @Override
  public RowSource open(RequestContext context) {
    return new Members(new MixpanelClient(connection, context), new ArrayDeque<>(cohorts));
  }

  private static final class Members implements RowSource {
    private final MixpanelClient client;

    /** The first is the one being read. */
    private final Deque<CohortChoice.Listed> unfinished;

    private @Nullable ProfileStream profiles;

    Members(MixpanelClient client, Deque<CohortChoice.Listed> unfinished) {
      this.client = client;
      this.unfinished = unfinished;
    }

    @Override
    public @Nullable InternalRow next() {
      for (; !unfinished.isEmpty(); unfinished.removeFirst()) {
        CohortChoice.Listed cohort = unfinished.getFirst();
        if (profiles == null) {
          ProfileRequest request = ProfileRequest.membersOf(cohort.id());
          profiles =
              new ProfileStream(
                  client,
                  List.of(() -> ProfileSession.open(client, request).runs(1).get(0)),
                  List.of());
        }
        Envelope member = profiles.next();
        if (member != null) {
          UTF8String id = requireNonNull(member.label()).text(UTF8String::fromBytes);
          return new GenericInternalRow(
              new Object[] {cohort.id(), UTF8String.fromString(cohort.name()), id});
        }
        close();
      }
      return null;
    }

    @Override
    public void close() {
      if (profiles != null) {
        profiles.close();
        profiles = null;
      }
    }
  }
}
