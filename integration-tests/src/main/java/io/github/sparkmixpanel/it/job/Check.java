package io.github.sparkmixpanel.it.job;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.List;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * A query for a submitted job. Each reads a month of its own, which tells its requests apart in the
 * sandbox's log. The connection comes from the environment or the Spark configuration.
 */
public enum Check {
  RUNTIME,
  WHOLE_MONTH,
  SQL_VIEW,
  SELF_JOIN,
  WRONG_SECRET,
  LARGE_EXPORT;

  private static final YearMonth FIRST_MONTH = YearMonth.of(2024, 1);

  public LocalDate from() {
    return FIRST_MONTH.plusMonths(List.of(values()).indexOf(this)).atDay(1);
  }

  public LocalDate to() {
    return YearMonth.from(from()).atEndOfMonth();
  }

  Dataset<Row> query(SparkSession spark) {
    return switch (this) {
      case RUNTIME -> runtime(spark);
      case WHOLE_MONTH -> comparable(month(spark).load());
      case SQL_VIEW -> sqlView(spark);
      case SELF_JOIN -> selfJoin(month(spark).load());
      case WRONG_SECRET ->
          comparable(
              month(spark).option("username", "nobody").option("secret", "wrong-secret").load());
      case LARGE_EXPORT ->
          month(spark)
              .option("chunk_days", "100")
              .load()
              .selectExpr(
                  "count(event_id) AS events", "sum(octet_length(properties)) AS propertyBytes");
    };
  }

  /** The columns of an events frame that the sandbox's truth can be compared with. */
  public static Dataset<Row> comparable(Dataset<Row> events) {
    return events.selectExpr(
        "event_name AS name",
        "unix_millis(event_time) AS millis",
        "distinct_id AS distinctId",
        "insert_id AS insertId",
        "properties");
  }

  private DataFrameReader month(SparkSession spark) {
    return spark
        .read()
        .format("mixpanel")
        .option("from_date", from().toString())
        .option("to_date", to().toString());
  }

  private Dataset<Row> sqlView(SparkSession spark) {
    spark.sql(
        "CREATE TEMP VIEW sales USING mixpanel OPTIONS (from_date '%s', to_date '%s', events 'Purchase')"
            .formatted(from(), to()));
    return comparable(spark.table("sales"));
  }

  private static Dataset<Row> selfJoin(Dataset<Row> events) {
    return events.as("a").join(events.as("b"), "event_id").selectExpr("count(*) AS pairs");
  }

  /** Where tasks really run, so that a test cannot pass on the wrong Spark or class path. */
  private static Dataset<Row> runtime(SparkSession spark) {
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
}
