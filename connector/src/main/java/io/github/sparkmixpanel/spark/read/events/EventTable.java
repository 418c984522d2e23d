package io.github.sparkmixpanel.spark.read.events;

import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.auth.Access;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.client.export.EventStream;
import io.github.sparkmixpanel.client.export.ExportDecoding;
import io.github.sparkmixpanel.client.export.ExportedEvent;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.read.column.ColumnPlanner;
import io.github.sparkmixpanel.spark.read.column.OriginColumns;
import io.github.sparkmixpanel.spark.read.column.ScanColumns;
import io.github.sparkmixpanel.spark.scan.MixpanelTable;
import io.github.sparkmixpanel.spark.scan.SinglePartitionBatch;
import io.github.sparkmixpanel.spark.session.QueryContext;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import io.github.sparkmixpanel.support.json.JsonSlice;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The {@code events} resource. */
public final class EventTable extends MixpanelTable {
  private final Options options;
  private final EventOrigin origin;
  private final EventSelection selectionAtLoad;
  private final EventRowFormat format;

  private EventTable(
      Options options, EventOrigin origin, EventSelection selectionAtLoad, EventRowFormat format) {
    super(nameOf(Resource.EVENTS), origin.projectId().orElse(null), format.columns().schema());
    this.options = options;
    this.origin = origin;
    this.selectionAtLoad = selectionAtLoad;
    this.format = format;
  }

  public static EventTable load(
      Options options,
      @Nullable StructType userSchema,
      SessionResolver sessions,
      QueryContext load) {
    EventSelection selection = EventSelection.of(options, load.now());
    EventOrigin origin =
        options.has(EventOptions.FILES)
            ? FileOrigin.of(options, load.spark())
            : ApiOrigin.of(options, sessions, selection, load);
    Long projectId = null;
    if (origin instanceof ApiOrigin api) {
      Access access = api.connection().access();
      OriginColumns.requireKnownProject(options, EventOptions.METADATA_COLUMNS, access);
      projectId = access.provenProjectId();
    }
    EventOptions.MalformedLines malformedLines = options.get(EventOptions.MALFORMED_LINES);
    ExportDecoding plain = new ExportDecoding(malformedLines, List.of());
    ScanColumns columns =
        new ColumnPlanner(options, EventColumn.shown(options), EventColumn.SOURCE_PROPERTIES)
            .plan(
                userSchema,
                (size, sink) ->
                    sample(origin, selection.limitedTo(size), plain, load.spark(), sink));
    warnOfShadowing(columns);
    EventRowFormat format =
        new EventRowFormat(
            columns,
            selection.zone(),
            options.has(EventOptions.PROJECT_TIMEZONE),
            malformedLines,
            origin instanceof FileOrigin,
            projectId);

    return new EventTable(options, origin, selection, format);
  }

  @Override
  public ScanBuilder newScanBuilder(QueryContext query) {
    EventSelection selection = EventSelection.of(options, query.now());
    return new EventScanBuilder(new EventBatch(origin, selection, format, query.spark()), options);
  }

  /** For a read of the API: returns a part for each request, of which so many will run at once. */
  public List<SinglePartitionBatch> parts(List<DateRange> requests, int jobs, SparkSession spark) {
    return new EventBatch(origin, selectionAtLoad, format, spark).parts(requests, jobs);
  }

  @Override
  public List<Object> identity() {
    return List.of(options, origin, selectionAtLoad, format);
  }

  @Override
  public Optional<Object> idScope() {
    return origin instanceof ApiOrigin api
        ? Optional.of(api.connection().access().projectIdentity())
        : Optional.empty();
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ, TableCapability.MICRO_BATCH_READ);
  }

  @Override
  public List<StructField> metadataFields() {
    return format.metadata();
  }

  /** Such a column is most likely all null, and deduplicating on it would leave one row. */
  private static void warnOfShadowing(ScanColumns columns) {
    String hidden = EventColumn.ORIGINAL_EVENT_ID.columnName();
    if (columns.properties().stream().anyMatch(hidden::equalsIgnoreCase)) {
      RequestContexts.onDriver()
          .warn(
              "The column %1$s is filled from the property of that name. For the connector's own column, leave it out and set metadata_columns to %1$s."
                  .formatted(hidden));
    }
  }

  private static void sample(
      EventOrigin origin,
      EventSelection selection,
      ExportDecoding decoding,
      SparkSession spark,
      Consumer<JsonSlice> sink) {
    for (List<Chunk> chunks : origin.plan(origin.forSample(selection), spark).partitions()) {
      try (EventStream events =
          new ConcatenatedEvents(chunks, selection.limit(), decoding, RequestContexts.onDriver())) {
        for (ExportedEvent event = events.next(); event != null; event = events.next()) {
          sink.accept(event.properties());
        }
      }
    }
  }
}
