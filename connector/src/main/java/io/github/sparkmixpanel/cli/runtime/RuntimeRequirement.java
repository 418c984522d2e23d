package io.github.sparkmixpanel.cli.runtime;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.output.ExitCode;
import java.util.stream.Stream;

/** What some commands need beside the jar. */
public enum RuntimeRequirement {
  SPARK(
      "Spark",
      "org.apache.spark.sql.SparkSession",
      "spark-submit --packages org.duckdb:duckdb_jdbc:2.0.0.1 spark-mixpanel.jar"),
  DUCKDB(
      "DuckDB's driver",
      "org.duckdb.DuckDBDriver",
      "java -cp spark-mixpanel.jar:duckdb_jdbc-2.0.0.1.jar io.github.sparkmixpanel.cli.Main");

  private final String title;
  private final String className;
  private final String launcher;

  RuntimeRequirement(String title, String className, String launcher) {
    this.title = title;
    this.className = className;
    this.launcher = launcher;
  }

  public void check() {
    try {
      Class.forName(className, false, RuntimeRequirement.class.getClassLoader());
    } catch (ClassNotFoundException missing) {
      throw new CommandFailure(
          ExitCode.FAILURE,
          "This command needs %s, which is not on the class path. Give the same arguments to one of:\n  %s"
                  .formatted(
                      title,
                      Stream.of("bin/mp-spark", launcher, SPARK.launcher)
                          .distinct()
                          .collect(joining("\n  ")))
              + (this == SPARK
                  ? "\nIf you installed mp-spark with pip, run: pip install pyspark"
                  : ""));
    }
  }
}
