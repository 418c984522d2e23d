package io.github.sparkmixpanel.it;

import io.github.sparkmixpanel.Sync;
import io.github.sparkmixpanel.Workspace;
import java.nio.file.Path;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A table that a sync keeps, as its user sees it. */
record Copy(Kind kind, SparkSession spark, Path home) {
  enum Kind {
    DUCKDB,
    DELTA,
    ICEBERG
  }

  static Copy in(Path home, Kind kind) {
    SparkSession spark = LocalSpark.session();
    LocalSpark.lakesIn(home).forEach(spark.conf()::set);
    // No result may depend on it.
    spark.conf().set("spark.sql.session.timeZone", "Pacific/Auckland");
    return new Copy(kind, spark, home);
  }

  String name() {
    return name("events");
  }

  Path folder() {
    return home.resolve("db/events");
  }

  Path file() {
    return home.resolve("shop.db");
  }

  Sync sync() {
    return kind == Kind.DUCKDB ? Sync.all() : Sync.ofSparkTable(name());
  }

  <T> T withWorkspace(Function<Workspace, T> work) {
    try (Workspace workspace = Workspace.builder().spark(spark).path(file()).open()) {
      return work.apply(workspace);
    }
  }

  Dataset<Row> rows() {
    return read("events");
  }

  Dataset<Row> profiles() {
    return read(kind == Kind.DUCKDB ? "profiles" : "events_profiles");
  }

  /** Runs the user's own statement, in which %s stands for the table. */
  void execute(String statement) {
    if (kind == Kind.DUCKDB) {
      withWorkspace(workspace -> workspace.sql(statement.formatted(name())));
    } else {
      spark.sql(statement.formatted(name()));
    }
  }

  /** Returns a lake table's present version. */
  long version() {
    String query =
        kind == Kind.DELTA
            ? "DESCRIBE HISTORY %s LIMIT 1"
            : "SELECT snapshot_id FROM %s.refs WHERE name = 'main'";
    refresh(name());
    return spark.sql(query.formatted(name())).head().getLong(0);
  }

  void restore(long version) {
    spark.sql(
        kind == Kind.DELTA
            ? "RESTORE TABLE %s TO VERSION AS OF %s".formatted(name(), version)
            : "CALL ice.system.set_current_snapshot('db.events', %sL)".formatted(version));
  }

  private Dataset<Row> read(String table) {
    if (kind == Kind.DUCKDB) {
      return spark.read().format("duckdb").option("table", table).load(file().toString());
    }
    refresh(name(table));
    return spark.table(name(table));
  }

  private void refresh(String table) {
    if (kind == Kind.ICEBERG) {
      spark.catalog().refreshTable(table);
    }
  }

  private String name(String table) {
    return switch (kind) {
      case DUCKDB -> table;
      case DELTA -> "delta.`" + home.resolve("db/" + table) + "`";
      case ICEBERG -> "ice.db." + table;
    };
  }
}
