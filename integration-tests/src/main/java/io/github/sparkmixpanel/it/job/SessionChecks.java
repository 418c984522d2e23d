package io.github.sparkmixpanel.it.job;

import java.time.LocalDate;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQueryException;
import org.apache.spark.sql.streaming.Trigger;

/** The checks of what a session sets, and of what Spark's event log then holds. */
public final class SessionChecks {
  /** The sandbox's other credentials, so that the event log shows which way of giving one leaks. */
  public static final String OPTION_SECRET = "sandbox-api-secret";

  public static final String SETTING_SECRET = "sandbox-token";

  private SessionChecks() {}

  static Dataset<Row> secretAsOption(SparkSession spark, LocalDate day) {
    Map<String, String> options =
        Map.of("api_secret", OPTION_SECRET, "from_date", "" + day, "to_date", "" + day);
    return drain(spark.readStream().format("mixpanel").options(options).load(), "with_secret")
        .union(spark.read().format("mixpanel").options(options).load())
        .selectExpr("count(*) AS n");
  }

  /** The session that reads is not the active one. */
  static Dataset<Row> secretAsSetting(SparkSession spark, LocalDate day) {
    SparkSession other = spark.newSession();
    Stream.of("username", "secret")
        .forEach(name -> other.conf().unset("spark.datasource.mixpanel." + name));
    other.conf().set("spark.datasource.mixpanel.oauth_token", SETTING_SECRET);
    other.conf().set("spark.datasource.mixpanel.from_date", "" + day);
    other.conf().set("spark.datasource.mixpanel.to_date", "" + day);
    other.read().format("mixpanel").load().count();
    return other.read().format("mixpanel").load().selectExpr("count(*) AS n");
  }

  static Dataset<Row> streamedMetadata(SparkSession spark, LocalDate day) {
    Dataset<Row> events =
        spark
            .readStream()
            .format("mixpanel")
            .option("from_date", "" + day)
            .option("to_date", "" + day)
            .load();
    return drain(events.select("original_event_id", "event_id"), "with_metadata")
        .selectExpr("count_if(original_event_id = event_id) AS n");
  }

  private static Dataset<Row> drain(Dataset<Row> stream, String table) {
    try {
      stream
          .writeStream()
          .format("memory")
          .queryName(table)
          .trigger(Trigger.AvailableNow())
          .start()
          .awaitTermination();
      return stream.sparkSession().table(table);
    } catch (TimeoutException | StreamingQueryException e) {
      throw new IllegalStateException(e);
    }
  }
}
