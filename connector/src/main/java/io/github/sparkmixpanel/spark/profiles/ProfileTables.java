package io.github.sparkmixpanel.spark.profiles;

import io.github.sparkmixpanel.account.SessionResolver;
import io.github.sparkmixpanel.api.Connection;
import io.github.sparkmixpanel.api.MixpanelClient;
import io.github.sparkmixpanel.engage.PageRun;
import io.github.sparkmixpanel.engage.ProfileRequest;
import io.github.sparkmixpanel.engage.ProfileSession;
import io.github.sparkmixpanel.engage.ProfileStream;
import io.github.sparkmixpanel.json.Envelope;
import io.github.sparkmixpanel.json.JsonSlice;
import io.github.sparkmixpanel.option.ColumnOptions;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.ProfileOptions;
import io.github.sparkmixpanel.resource.Resource;
import io.github.sparkmixpanel.spark.column.ColumnPlanner;
import io.github.sparkmixpanel.spark.column.Columns;
import io.github.sparkmixpanel.spark.scan.Callers;
import io.github.sparkmixpanel.spark.scan.ReadableTable;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Loads the {@code profiles} resource. */
public final class ProfileTables {
  private ProfileTables() {}

  public static ReadableTable load(
      Options options, @Nullable StructType userSchema, SessionResolver sessions, Clock clock) {
    ProfileRequest request = ProfileRequest.of(options, clock);
    Connection connection = sessions.connection(options);
    Columns columns =
        new ColumnPlanner(options, ProfileColumns.CORE, Set.of(ProfileColumns.LAST_SEEN_PROPERTY))
            .plan(userSchema, (size, sink) -> sample(connection, request, size, sink));
    requireFetched(columns, request, options);
    ProfileSelection everything =
        new ProfileSelection(request, options.find(ProfileOptions.LIMIT).orElse(null), false);
    int workers = options.get(ProfileOptions.MAX_WORKERS);
    boolean pushProperties = options.get(ColumnOptions.PUSH_FILTERS);
    return new ReadableTable(
        ReadableTable.nameOf(Resource.PROFILES),
        connection.access().projectId(),
        columns.schema(),
        () -> new ProfileScanBuilder(connection, everything, columns, workers, pushProperties));
  }

  /** A column whose property is never fetched would be null without a word. */
  private static void requireFetched(Columns columns, ProfileRequest request, Options options) {
    List<String> missing = new ArrayList<>(columns.properties());
    missing.removeAll(request.outputProperties());
    if (!request.outputProperties().isEmpty() && !missing.isEmpty()) {
      throw options.invalid(
          ProfileOptions.OUTPUT_PROPERTIES, "typed columns also need " + missing + "; add them");
    }
  }

  private static void sample(
      Connection connection, ProfileRequest request, int size, Consumer<JsonSlice> sink) {
    MixpanelClient client = new MixpanelClient(connection, Callers.onDriver());
    PageRun all = ProfileSession.open(client, request.batches().get(0)).runs(1).get(0);
    try (ProfileStream profiles = new ProfileStream(client, List.of(() -> all), List.of())) {
      Stream.generate(profiles::next)
          .limit(size)
          .takeWhile(Objects::nonNull)
          .map(Envelope::body)
          .filter(Objects::nonNull)
          .forEachOrdered(sink);
    }
  }
}
