package io.github.sparkmixpanel.it;

import io.github.sparkmixpanel.sandbox.Sandbox;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Map;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.SparkSession;

/** The one Spark 3.5 that tests in this JVM share. Spark stops it when the JVM ends. */
public final class LocalSpark {
  static final Map<String, String> SMALL_AND_QUIET =
      Map.of(
          "spark.ui.enabled",
          "false",
          "spark.sql.shuffle.partitions",
          "2",
          "spark.sql.session.timeZone",
          "UTC",
          "spark.log.level",
          "WARN");

  public static final String LAKE_EXTENSIONS =
      "io.delta.sql.DeltaSparkSessionExtension,org.apache.iceberg.spark.extensions.IcebergSparkSessionExtensions";

  /** Delta Lake as Spark's own catalog, and Iceberg as the catalog {@code ice}, in this folder. */
  public static Map<String, String> lakesIn(Path warehouse) {
    return Map.of(
        "spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog",
        "spark.sql.catalog.ice", "org.apache.iceberg.spark.SparkCatalog",
        "spark.sql.catalog.ice.type", "hadoop",
        "spark.sql.catalog.ice.warehouse", warehouse.toString(),
        // The defaults suit a cluster, and cost hundreds of tasks for each commit.
        "spark.databricks.delta.snapshotPartitions", "1",
        "spark.sql.sources.parallelPartitionDiscovery.parallelism", "2");
  }

  private LocalSpark() {}

  /** A session with its own settings and views. It has enough threads to break a rate limit. */
  static SparkSession session() {
    SparkSession.Builder builder =
        SparkSession.builder()
            .master("local[8]")
            .config(
                "spark.sql.warehouse.dir",
                Path.of(System.getProperty("user.home"), "warehouse").toString())
            // A lake's every commit runs dozens of queries, which Spark would compile again and
            // again.
            .config("spark.sql.codegen.cache.maxEntries", "5000");
    SMALL_AND_QUIET.forEach(builder::config);
    builder.config("spark.sql.extensions", LAKE_EXTENSIONS);
    return builder.getOrCreate().newSession();
  }

  /** A session in which every read goes to the sandbox. */
  static SparkSession sessionFor(Sandbox sandbox) {
    SparkSession spark = session();
    sandbox
        .options()
        .forEach((name, value) -> spark.conf().set("spark.datasource.mixpanel." + name, value));

    return spark;
  }

  static DataFrameReader read(Sandbox sandbox, LocalDate from, LocalDate to) {
    return session()
        .read()
        .format("mixpanel")
        .options(sandbox.options())
        .option("from_date", from.toString())
        .option("to_date", to.toString());
  }
}
