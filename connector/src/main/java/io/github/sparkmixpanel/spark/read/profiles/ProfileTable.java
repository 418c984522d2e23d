package io.github.sparkmixpanel.spark.read.profiles;

import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.profiles.PageSequence;
import io.github.sparkmixpanel.client.profiles.ProfileRequest;
import io.github.sparkmixpanel.client.profiles.ProfileSession;
import io.github.sparkmixpanel.client.profiles.ProfileStream;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.ColumnOptions;
import io.github.sparkmixpanel.option.declared.FileOptions;
import io.github.sparkmixpanel.option.declared.ProfileOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.read.column.ColumnPlanner;
import io.github.sparkmixpanel.spark.read.column.OriginColumns;
import io.github.sparkmixpanel.spark.read.column.ScanColumns;
import io.github.sparkmixpanel.spark.scan.MixpanelTable;
import io.github.sparkmixpanel.spark.session.QueryContext;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.Envelope;
import io.github.sparkmixpanel.support.json.JsonSlice;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The {@code profiles} resource. */
public final class ProfileTable extends MixpanelTable {
  private final Options options;
  private final Connection connection;
  private final ScanColumns columns;

  private ProfileTable(Options options, Connection connection, ScanColumns columns) {
    super(nameOf(Resource.PROFILES), connection.access().projectId(), columns.schema());
    this.options = options;
    this.connection = connection;
    this.columns = columns;
  }

  public static MixpanelTable load(
      Options options,
      @Nullable StructType userSchema,
      SessionResolver sessions,
      QueryContext load) {
    if (options.has(FileOptions.FILES)) {
      return ProfileFiles.load(options, userSchema, load.spark());
    }
    OriginColumns.requireFitting(options, FileOptions.METADATA_COLUMNS, /* isOfFiles= */ false);
    List<StructField> shown =
        options.has(FileOptions.METADATA_COLUMNS)
            ? Lists.plus(ProfileColumns.CORE, List.of(OriginColumns.PROJECT_ID))
            : ProfileColumns.CORE;
    ProfileRequest request = ProfileRequest.of(options, load.clock());
    Connection connection = sessions.connection(options);
    OriginColumns.requireKnownProject(options, FileOptions.METADATA_COLUMNS, connection.access());
    ScanColumns columns =
        new ColumnPlanner(options, shown, Set.of(ProfileColumns.LAST_SEEN_PROPERTY))
            .plan(userSchema, (size, sink) -> sample(connection, request, size, sink));
    requireFetched(columns, request, options);
    return new ProfileTable(options, connection, columns);
  }

  @Override
  public ScanBuilder newScanBuilder(QueryContext query) {
    ProfileSelection everything =
        new ProfileSelection(
            ProfileRequest.of(options, query.clock()),
            options.find(ProfileOptions.LIMIT).orElse(null),
            false);
    return new ProfileScanBuilder(
        connection,
        everything,
        columns.plusCore(metadataFields()),
        options.get(ProfileOptions.MAX_WORKERS),
        options.get(ColumnOptions.PUSH_FILTERS));
  }

  @Override
  public List<StructField> metadataFields() {
    return connection.access().provenProjectId() == null
        ? List.of()
        : columns.withFreeNames(List.of(OriginColumns.PROJECT_ID));
  }

  @Override
  public List<Object> identity() {
    return List.of(options, connection, columns);
  }

  @Override
  public Optional<Object> idScope() {
    return Optional.of(
        List.of(connection.access().projectIdentity(), options.find(ProfileOptions.GROUP_ID)));
  }

  /** A column whose property is never fetched would silently be null. */
  private static void requireFetched(ScanColumns columns, ProfileRequest request, Options options) {
    List<String> missing = new ArrayList<>(columns.properties());
    missing.removeAll(request.outputProperties());
    if (!request.outputProperties().isEmpty() && !missing.isEmpty()) {
      throw options.invalid(
          ProfileOptions.OUTPUT_PROPERTIES, "typed columns also need " + missing + "; add them");
    }
  }

  private static void sample(
      Connection connection, ProfileRequest request, int size, Consumer<JsonSlice> sink) {
    MixpanelClient client = new MixpanelClient(connection, RequestContexts.onDriver());
    PageSequence all = ProfileSession.open(client, request.batches().get(0)).runs(1).get(0);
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
