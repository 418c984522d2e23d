package io.github.sparkmixpanel.it;

import io.github.sparkmixpanel.sandbox.Sandbox;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Map;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.SparkSession;

/** The one Spark 3.5 that tests in this JVM share. Spark stops it when the JVM ends. */
final class LocalSpark {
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

  private LocalSpark() {}

  /** A session with its own settings and views. It has enough threads to break a rate limit. */
  static SparkSession session() {
    SparkSession.Builder builder =
        SparkSession.builder()
            .master("local[8]")
            .config(
                "spark.sql.warehouse.dir",
                Path.of(Build.property("user.home"), "warehouse").toString());
    SMALL_AND_QUIET.forEach(builder::config);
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
