package io.github.sparkmixpanel.it.job;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.List;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * A query for a submitted job. Each has a month and a workspace id of its own, which tell its
 * requests apart in the sandbox's log. The connection comes from the environment or the Spark
 * configuration.
 */
public enum Check {
  RUNTIME,
  WHOLE_MONTH,
  SQL_VIEW,
  SELF_JOIN,
  WRONG_SECRET,
  SHOW,
  VARIANT,
  CREATE_TABLE,
  PROFILES,
  RUNTIME_FILTER,
  REPORT,
  DUCKDB,
  WORKSPACE,
  CACHE,
  STREAM,
  CATALOG,
  DUCKDB_MERGES,
  SECRET_AS_OPTION,
  SECRET_AS_SETTING,
  STREAMED_METADATA,
  DUCKDB_ON_THE_DRIVER,
  COMPUTED,
  WRITES,
  PASSED_OPTIONS,
  LARGE_BOT,
  LARGE_EXPORT,
  LARGE_TO_DUCKDB;

  private static final YearMonth FIRST_MONTH = YearMonth.of(2023, 1);

  public int number() {
    return List.of(values()).indexOf(this) + 1;
  }

  public LocalDate from() {
    return FIRST_MONTH.plusMonths(number()).atDay(1);
  }

  public LocalDate to() {
    return YearMonth.from(from()).atEndOfMonth();
  }

  Dataset<Row> query(SparkSession spark) {
    DataFrameReader any = spark.read().format("mixpanel").option("workspace_id", number());
    DataFrameReader month =
        spark
            .read()
            .format("mixpanel")
            .option("from_date", from().toString())
            .option("to_date", to().toString());
    return switch (this) {
      case RUNTIME -> SourceChecks.runtime(spark);
      case WHOLE_MONTH -> SourceChecks.comparable(month.load());
      case SQL_VIEW -> SourceChecks.sqlView(spark, from(), to());
      case SELF_JOIN -> SourceChecks.selfJoin(month.load());
      case WRONG_SECRET ->
          month.option("username", "nobody").option("secret", "wrong-secret").load();
      case SHOW -> SourceChecks.show(spark, month.load());
      case VARIANT -> SourceChecks.variant(month);
      case CREATE_TABLE -> SourceChecks.createTable(spark, from(), to());
      case PROFILES -> SourceChecks.profiles(any);
      case RUNTIME_FILTER -> SourceChecks.runtimeFilter(spark, any);
      case CATALOG -> SourceChecks.catalog(spark, from(), to());
      case REPORT -> SourceChecks.report(month);
      case DUCKDB -> DuckDbChecks.everyMode(spark, month);
      case DUCKDB_MERGES -> DuckDbChecks.merges(spark);
      case DUCKDB_ON_THE_DRIVER -> DuckDbChecks.onTheDriver(spark);
      case COMPUTED -> ComputedChecks.everyKind(spark, month);
      case LARGE_BOT -> ComputedChecks.bot(spark);
      case WRITES -> WriteChecks.everyKind(spark, from());
      case PASSED_OPTIONS -> OptionsProbe.findings(spark);
      case CACHE -> SourceChecks.twiceThroughTheCache(month);
      case STREAM -> DuckDbChecks.stream(spark, from(), to());
      case WORKSPACE -> DuckDbChecks.workspace(spark, from(), to());
      case SECRET_AS_OPTION -> SessionChecks.secretAsOption(spark, from());
      case SECRET_AS_SETTING -> SessionChecks.secretAsSetting(spark, from());
      case STREAMED_METADATA -> SessionChecks.streamedMetadata(spark, from());
      case LARGE_EXPORT ->
          month
              .option("chunk_days", "100")
              .load()
              .selectExpr(
                  "count(event_id) AS events", "sum(octet_length(properties)) AS propertyBytes");
      case LARGE_TO_DUCKDB -> DuckDbChecks.large(spark, month.option("chunk_days", "100").load());
    };
  }
}
