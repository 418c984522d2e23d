package io.github.sparkmixpanel.testing;

import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.sparkmixpanel.error.MixpanelException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.metric.SQLMetric;
import scala.collection.JavaConverters;

/** One local Spark for all tests. Like any local Spark, it never retries a task. */
public final class Sparks {
  public static final String LOCAL_DIR =
      Path.of("target/spark-local", "" + ProcessHandle.current().pid()).toAbsolutePath().toString();

  private static final SparkSession SESSION =
      SparkSession.builder()
          .master("local[8]")
          .config("spark.ui.enabled", "false")
          .config("spark.local.dir", LOCAL_DIR)
          .config("spark.sql.shuffle.partitions", "2")
          .config("spark.sql.adaptive.enabled", "false")
          .config("spark.sql.session.timeZone", "UTC")
          .config("spark.sql.datetime.java8API.enabled", "true")
          .config("spark.sql.maxMetadataStringLength", "10000")
          .config("spark.sql.warehouse.dir", System.getProperty("user.home") + "/warehouse")
          .getOrCreate();

  private Sparks() {}

  public static SparkSession spark() {

    return SESSION;
  }

  /** Runs the action with Spark settings that are undone afterwards. */
  public static void withSettings(Map<String, String> settings, Runnable action) {
    Map<String, String> before = JavaConverters.mapAsJavaMap(spark().conf().getAll());
    settings.forEach(spark().conf()::set);
    try {
      action.run();
    } finally {
      settings.keySet().forEach(spark().conf()::unset);
      settings.keySet().stream()
          .filter(before::containsKey)
          .forEach(key -> spark().conf().set(key, before.get(key)));
    }
  }

  public static <T> List<T> column(Dataset<Row> frame, String name) {
    return frame.collectAsList().stream().map(row -> row.<T>getAs(name)).toList();
  }

  /** Returns a scan metric of a frame that has been collected. */
  public static long metric(Dataset<Row> frame, String name) {
    SparkPlan scan = frame.queryExecution().executedPlan().collectLeaves().head();
    SQLMetric metric = scan.metrics().apply(name);
    return metric.value();
  }

  public static String plan(Dataset<Row> frame) {
    return frame.queryExecution().toString();
  }

  /** Returns the connector's own exception, from inside whatever Spark wrapped it in. */
  public static MixpanelException failureOf(Runnable action) {
    Throwable thrown = catchThrowable(action::run);
    return Stream.iterate(thrown, Objects::nonNull, Throwable::getCause)
        .filter(MixpanelException.class::isInstance)
        .map(MixpanelException.class::cast)
        .findFirst()
        .orElseThrow(() -> new AssertionError("Expected a MixpanelException", thrown));
  }
}
