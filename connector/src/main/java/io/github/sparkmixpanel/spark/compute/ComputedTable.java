package io.github.sparkmixpanel.spark.compute;

import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.query.QueryKind;
import io.github.sparkmixpanel.query.compute.rules.CompiledReport;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.compat.SessionInternals;
import io.github.sparkmixpanel.spark.read.report.ReportColumns;
import io.github.sparkmixpanel.spark.scan.MixpanelTable;
import io.github.sparkmixpanel.spark.session.QueryContext;
import io.github.sparkmixpanel.spark.session.SparkSettings;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A report that Spark computes. Loading it checks everything, and reads nothing. */
public final class ComputedTable extends MixpanelTable {
  private final QueryKind kind;
  private final Options options;
  private final CompiledReport.Definition atLoad;
  private final ReportSources sources;
  private final ReportColumns columns;
  private final boolean isSqlView;

  private ComputedTable(
      Resource resource,
      Options options,
      CompiledReport.Definition atLoad,
      ReportSources sources,
      ReportColumns columns,
      boolean isSqlView) {
    super(nameOf(resource), null, columns.shown());
    this.kind = atLoad.kind();
    this.options = options;
    this.atLoad = atLoad;
    this.sources = sources;
    this.columns = columns;
    this.isSqlView = isSqlView;
  }

  /** The supplier gives the events, if the options name no source. */
  public static ComputedTable load(
      Resource resource,
      Options options,
      @Nullable StructType userSchema,
      Supplier<Dataset<Row>> events,
      QueryContext load) {
    CompiledReport.Definition definition =
        CompiledReport.Definition.of(resource.queryKind().orElseThrow(), options, load.now());
    CompiledReport report = definition.compile();
    ReportSources sources = ReportSources.of(report.settings(), events, load.spark());
    sources.plan(report);
    return new ComputedTable(
        resource,
        options,
        definition,
        sources,
        ReportColumns.of(resource, options, report.columns(), userSchema),
        SessionInternals.isCreatingView(load.spark()));
  }

  @Override
  public ScanBuilder newScanBuilder(QueryContext query) {
    return columns.scanBuilder(read -> scanAt(query.now(), read));
  }

  @Override
  public List<StructField> metadataFields() {
    return columns.hidden();
  }

  /** Returns the table in the form that {@code RelationProvider} gives. */
  public BaseRelation toRelation(SQLContext context) {
    return new ComputedRelation(
        context,
        () ->
            scanAt(
                SparkSettings.withActive(context.sparkSession(), QueryContext::current).now(),
                schema()));
  }

  @Override
  public List<Object> identity() {
    return List.of(options, atLoad);
  }

  private ComputedScan scanAt(Instant now, StructType read) {
    CompiledReport.Definition definition = CompiledReport.Definition.of(kind, options, now);
    ReportSources present = sources.renewed(/* followsViews= */ isSqlView);
    return new ComputedScan(
        definition, new ReportInput(present.plan(definition.compile()), present), read);
  }
}
