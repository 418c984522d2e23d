package io.github.sparkmixpanel.it.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.Sync;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.it.LocalSpark;
import io.github.sparkmixpanel.sandbox.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Races a first sync into one format. Each run makes a new table, and the last one is deleted. */
final class SyncRaces {
  /** Neither lake has a release for the newest Spark. */
  static final List<String> FORMATS =
      org.apache.spark.package$.MODULE$.SPARK_VERSION().startsWith("3.")
          ? List.of("duckdb", "delta", "iceberg")
          : List.of("duckdb");

  private final SparkSession spark;
  private final String format;
  private final SeededExport export;
  private final Path folder;
  private String table = "none";

  SyncRaces(SparkSession shared, String format, SeededExport export, Path scratch)
      throws IOException {
    this.spark = shared.newSession();
    // A write by name looks for its catalog in the active session.
    SparkSession.setActiveSession(spark);
    this.format = format;
    this.export = export;
    this.folder = Files.createTempDirectory(scratch, format);
    if (!format.equals("duckdb")) {
      LocalSpark.lakesIn(folder).forEach(spark.conf()::set);
    }
  }

  Race againstAppend() throws Exception {
    try (Sandbox sandbox = export.serve(1)) {
      append(sandbox);
      Row appended = Frames.digest(stored());
      sync(sandbox);
      assertThat(Frames.digest(stored().drop("event_date"))).isEqualTo(appended);
      return Race.of(
          "a first sync into " + format,
          "a plain read, appended",
          () -> sync(sandbox),
          () -> append(sandbox));
    }
  }

  String peakHeaps() throws Exception {
    try (Sandbox usual = export.serve(1);
        Sandbox tenfold = export.tenfold().serve(1)) {
      return Frames.peakHeaps(
          "a first sync into " + format, () -> sync(usual), () -> sync(tenfold));
    }
  }

  private void sync(Sandbox sandbox) {
    startAnew();
    Sync sync = format.equals("duckdb") ? Sync.all() : Sync.ofSparkTable(name());
    try (Workspace workspace =
        Workspace.builder().spark(spark).options(sandbox.options()).path(path()).open()) {
      workspace.sync(sync.from(SeededExport.FROM).option("to_date", SeededExport.TO)).orThrow();
    }
  }

  private void append(Sandbox sandbox) {
    startAnew();
    DataFrameWriter<Row> writer =
        spark
            .read()
            .format("mixpanel")
            .options(sandbox.options())
            .option("from_date", "" + SeededExport.FROM)
            .option("to_date", "" + SeededExport.TO)
            .load()
            .write()
            .format(format)
            .mode("append");
    if (format.equals("iceberg")) {
      writer.saveAsTable(name());
    } else {
      writer.option("table", "events").save(path().toString());
    }
  }

  private Dataset<Row> stored() {
    return format.equals("duckdb")
        ? spark.read().format(format).option("table", "events").load(path().toString())
        : spark.table(name());
  }

  private void startAnew() {
    FileUtils.deleteQuietly(path().toFile());
    table = "t" + UUID.randomUUID().toString().replace("-", "");
  }

  private Path path() {
    return folder.resolve("db").resolve(table);
  }

  private String name() {
    return format.equals("delta") ? "delta.`" + path() + "`" : "ice.db." + table;
  }
}
