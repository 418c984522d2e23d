package io.github.sparkmixpanel.spark.compute;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.compute.RequiredData;
import io.github.sparkmixpanel.query.compute.rules.CompiledReport;
import io.github.sparkmixpanel.spark.compat.DeferredRdd;
import io.github.sparkmixpanel.spark.compat.LogicalPlans;
import io.github.sparkmixpanel.spark.scan.MixpanelScan;
import io.github.sparkmixpanel.spark.session.SparkSettings;
import io.github.sparkmixpanel.support.Lists;
import java.time.Instant;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.read.V1Scan;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.TableScan;
import org.apache.spark.sql.types.StructType;

/** One query's run of a report. */
record ComputedScan(CompiledReport.Definition definition, ReportInput input, StructType readSchema)
    implements V1Scan {
  @Override
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // Spark's own signature.
  public <T extends BaseRelation & TableScan> T toV1TableScan(SQLContext context) {
    return (T) new ComputedRelation(context, () -> this);
  }

  /** Says what is read, and for a download at what cost. */
  @Override
  public String description() {
    String downloads =
        LogicalPlans.optimized(input.events())
            .walk()
            .flatMap(node -> Lists.only(MixpanelScan.class, node.scans()).stream())
            .map(scan -> "; " + scan.description())
            .collect(joining());
    String windows =
        input.plan().report().required().windows().stream()
            .map(
                window ->
                    "%s from %s until %s"
                        .formatted(
                            window.names().isEmpty() ? "all events" : window.names(),
                            window.start() == RequiredData.Window.EVER
                                ? "the start"
                                : Instant.ofEpochMilli(window.start()),
                            Instant.ofEpochMilli(window.end())))
            .collect(joining(", "));
    return "%s computed in Spark from %s%s%s"
        .formatted(
            Spelling.of(definition.kind()),
            windows,
            input
                .plan()
                .dateColumn()
                .map(days -> ", pruned by its column " + days.name())
                .orElse(""),
            downloads);
  }

  RDD<InternalRow> rows() {
    ReportJob job = new ReportJob(definition, input.plan().timeScale(), readSchema.fields().length);
    SparkSession spark = input.sources().events().frame().sparkSession();
    return new DeferredRdd(
        spark.sparkContext(),
        () -> SparkSettings.withActive(spark, () -> job.run(input.rows(), input.plan())));
  }
}
