package io.github.sparkmixpanel.spark.read.report;

import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.client.table.TableRequest;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.query.resource.TableQueries;
import io.github.sparkmixpanel.spark.scan.MixpanelScan;
import io.github.sparkmixpanel.spark.scan.MixpanelTable;
import io.github.sparkmixpanel.spark.session.QueryContext;
import java.time.Clock;
import java.util.List;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A report, or any other table that the driver fetches whole. Loading it sends nothing. */
public final class ReportTable extends MixpanelTable {
  private final Resource resource;
  private final Options options;
  private final SessionResolver sessions;
  private final TableRequest atLoad;
  private final ReportColumns columns;
  private TableRequest latest;
  private RecentResult recent = new RecentResult(Clock.systemUTC());

  private ReportTable(
      Resource resource,
      Options options,
      SessionResolver sessions,
      TableRequest atLoad,
      ReportColumns columns) {
    super(nameOf(resource), atLoad.projectId(), columns.shown());
    this.columns = columns;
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
    return new ReportTable(
        resource,
        options,
        sessions,
        table,
        ReportColumns.of(resource, options, table.columns(), userSchema));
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
    TableRequest request = latest;
    RecentResult reply = recent;
    return columns.scanBuilder(
        read ->
            new MixpanelScan(
                new ReportBatch(
                    resource,
                    request,
                    read,
                    reply,
                    resource
                        .queryKind()
                        .map(kind -> TableQueries.settings(kind, options, query.clock())),
                    query.spark().sparkContext())));
  }

  @Override
  public List<StructField> metadataFields() {
    return columns.hidden();
  }

  @Override
  public List<Object> identity() {
    return List.of(options, atLoad.connection(), atLoad.parameters());
  }
}
