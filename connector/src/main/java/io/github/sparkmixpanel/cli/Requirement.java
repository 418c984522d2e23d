package io.github.sparkmixpanel.cli;

import static java.util.stream.Collectors.joining;

import java.util.stream.Stream;

/** What some commands need beside the jar. */
enum Requirement {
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

  Requirement(String title, String className, String launcher) {
    this.title = title;
    this.className = className;
    this.launcher = launcher;
  }

  void check() {
    try {
      Class.forName(className, false, Requirement.class.getClassLoader());
    } catch (ClassNotFoundException missing) {
      throw new CommandFailure(
          ExitCode.FAILURE,
          "This command needs %s, which is not on the class path. Give the same arguments to one of:\n  %s"
              .formatted(
                  title,
                  Stream.of("bin/mp-spark", launcher, SPARK.launcher)
                      .distinct()
                      .collect(joining("\n  "))));
    }
  }
}
