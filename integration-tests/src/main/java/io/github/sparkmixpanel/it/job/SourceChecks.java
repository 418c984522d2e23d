package io.github.sparkmixpanel.it.job;

import io.github.sparkmixpanel.query.InsightsQuery;
import java.time.LocalDate;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The checks of {@code format("mixpanel")}. */
public final class SourceChecks {
  private SourceChecks() {}

  /** The columns of an events frame that the sandbox's truth can be compared with. */
  public static Dataset<Row> comparable(Dataset<Row> events) {
    return events.selectExpr(
        "event_name AS name",
        "unix_millis(event_time) AS millis",
        "distinct_id AS distinctId",
        "insert_id AS insertId",
        "properties");
  }

  /** Where tasks really run, so that a test cannot pass on the wrong Spark or class path. */
  static Dataset<Row> runtime(SparkSession spark) {
    boolean onClassPath =
        ClassLoader.getSystemResource("io/github/sparkmixpanel/error/MixpanelException.class")
            != null;
    return spark
        .range(1)
        .map((MapFunction<Long, String>) row -> SparkEnv.get().executorId(), Encoders.STRING())
        .selectExpr(
            "value = 'driver' AS tasksOnDriver",
            "'" + spark.version() + "' AS spark",
            onClassPath + " AS connectorOnClassPath");
  }

  static Dataset<Row> sqlView(SparkSession spark, LocalDate from, LocalDate to) {
    spark.sql("CREATE TEMPORARY VIEW sales USING mixpanel OPTIONS (columns 'amount DOUBLE')");
    return comparable(
        spark
            .table("sales")
            .where(
                "to_date(event_time) BETWEEN '%s' AND '%s' AND event_name = 'Purchase' AND amount > 50"
                    .formatted(from, to)));
  }

  static Dataset<Row> createTable(SparkSession spark, LocalDate from, LocalDate to) {
    spark.sql(
        "CREATE TABLE stored USING mixpanel OPTIONS (from_date '%s', to_date '%s')"
            .formatted(from, to));
    spark.sql("CACHE TABLE stored");
    return comparable(spark.table("stored"));
  }

  /** Reads the events whose names a listing gives, from the project that the catalog shows. */
  static Dataset<Row> catalog(SparkSession spark, LocalDate from, LocalDate to) {
    spark.conf().set("spark.sql.catalog.mp", "io.github.sparkmixpanel.spark.MixpanelCatalog");
    spark.conf().set("spark.sql.catalog.mp.to_date", to.toString());
    String project = spark.sql("SHOW NAMESPACES IN mp").head().getString(0).replace("`", "");
    spark.sql("USE mp");
    try {
      spark.sql("SHOW TABLES").show();
      spark.sql("DESCRIBE events").show();
      spark.sql("DESCRIBE EXTENDED events").show(100, false);
      return comparable(
          spark.sql(
              "SELECT * FROM mp.`%s`.events WHERE event_time >= '%s' AND event_name IN (SELECT name FROM event_names)"
                  .formatted(project, from)));
    } finally {
      spark.sql("USE spark_catalog");
    }
  }

  static Dataset<Row> selfJoin(Dataset<Row> events) {
    return events.as("a").join(events.as("b"), "event_id").selectExpr("count(*) AS n");
  }

  static Dataset<Row> show(SparkSession spark, Dataset<Row> events) {
    events.show();
    return spark.emptyDataFrame();
  }

  static Dataset<Row> variant(DataFrameReader month) {
    return month
        .option("properties_type", "variant")
        .load()
        .selectExpr("count_if(variant_get(properties, '$.plan', 'string') = 'pro') AS n");
  }

  static Dataset<Row> twiceThroughTheCache(DataFrameReader month) {
    month.option("cache_dir", "cache").load().count();
    return comparable(month.load());
  }

  static Dataset<Row> report(DataFrameReader month) {
    return month
        .options(InsightsQuery.of("Purchase").where("amount > 50").toOptions())
        .load()
        .selectExpr("CAST(sum(count) AS BIGINT) AS n");
  }

  static Dataset<Row> profiles(DataFrameReader read) {
    Dataset<Row> profiles =
        read.option("columns", "plan STRING").load("profiles").where("plan = 'free'");
    profiles.explain();
    return profiles.selectExpr("distinct_id AS id");
  }

  static Dataset<Row> runtimeFilter(SparkSession spark, DataFrameReader read) {
    Dataset<Row> few = spark.range(9).where("id < 2").selectExpr("concat('u', id) AS distinct_id");
    return read.load("profiles")
        .join(few.hint("broadcast"), "distinct_id")
        .selectExpr("distinct_id AS id");
  }
}
