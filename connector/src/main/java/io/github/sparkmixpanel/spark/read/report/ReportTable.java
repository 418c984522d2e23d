package io.github.sparkmixpanel.spark.read.report;

import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.client.table.TableRequest;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.query.resource.TableQueries;
import io.github.sparkmixpanel.spark.scan.MixpanelScan;
import io.github.sparkmixpanel.spark.scan.MixpanelTable;
import io.github.sparkmixpanel.spark.session.QueryContext;
import java.time.Clock;
import java.util.List;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A report, or any other table that the driver fetches whole. Loading it sends nothing. */
public final class ReportTable extends MixpanelTable {
  private final Resource resource;
  private final Options options;
  private final SessionResolver sessions;
  private final TableRequest atLoad;
  private TableRequest latest;
  private RecentResult recent = new RecentResult(Clock.systemUTC());

  private ReportTable(
      Resource resource,
      Options options,
      SessionResolver sessions,
      TableRequest atLoad,
      StructType schema) {
    super(nameOf(resource), atLoad.projectId(), schema);
    this.resource = resource;
    this.options = options;
    this.sessions = sessions;
    this.atLoad = atLoad;
    this.latest = atLoad;
  }

  public static ReportTable load(
      Resource resource,
      Options options,
      @Nullable StructType userSchema,
      SessionResolver sessions,
      Clock clock) {
    TableRequest table = TableQueries.plan(resource, options, clock).bind(sessions);
    List<ResultColumn> all = table.columns();
    // A catalog keeps a table's schema, and a later release may add columns at the end.
    int width = userSchema == null ? all.size() : Math.min(all.size(), userSchema.fields().length);
    StructType schema = SparkValues.schema(all.subList(0, width));
    if (userSchema != null && !userSchema.catalogString().equals(schema.catalogString())) {
      throw new ConfigException(
          ("The schema given for resource %s is (%s), but its columns follow from its options and are (%s)."
                  + " Leave the schema out, and select or cast after load().")
              .formatted(
                  Spelling.of(resource), userSchema.toDDL(), SparkValues.schema(all).toDDL()));
    }
    return new ReportTable(resource, options, sessions, table, schema);
  }

  /**
   * Queries share one reply while their request is the same. Relative dates change it on a new day.
   */
  @Override
  public synchronized ScanBuilder newScanBuilder(QueryContext query) {
    TableRequest today = TableQueries.plan(resource, options, query.clock()).bind(sessions);
    if (!today.parameters().equals(latest.parameters())) {
      latest = today;
      recent = new RecentResult(Clock.systemUTC());
    }
    ReportBatch read =
        new ReportBatch(resource, latest, schema(), recent, query.spark().sparkContext());
    return () -> new MixpanelScan(read);
  }

  @Override
  public List<Object> identity() {
    return List.of(options, atLoad.connection(), atLoad.parameters());
  }
}
