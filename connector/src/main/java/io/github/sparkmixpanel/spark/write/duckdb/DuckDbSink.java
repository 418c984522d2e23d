package io.github.sparkmixpanel.spark.write.duckdb;

import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.Databases;
import io.github.sparkmixpanel.store.load.TableWrite;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Saves a frame, as {@code write.format("duckdb")} does. */
public final class DuckDbSink {
  private DuckDbSink() {}

  public static void save(
      Dataset<Row> frame, RawOptions given, TableWrite.Mode mode, List<String> partitionColumns) {
    Options options = given.checkDuckDb();
    requireTable(options);
    FrameLineage lineage = FrameLineage.of(frame);
    Path file = lineage.databaseFile(given);
    // The lock is held from the start, so that no download is lost to a locked file.
    try (Database database = Databases.write(file, options.get(DuckDbOptions.LOCK_TIMEOUT))) {
      DuckDbWrite.begin(frame.sparkSession(), database, options, mode, lineage, partitionColumns)
          .ifPresent(
              write -> {
                try (write) {
                  write.commit(write.stage(frame), FrameLineage.provenance(frame));
                }
              });
    }
  }

  static void requireTable(Options options) {
    if (options.has(DuckDbOptions.QUERY, Options.Layer.READ)) {
      throw options.invalid(DuckDbOptions.QUERY, "it is for reading; name a table to write");
    }
    options.get(DuckDbOptions.TABLE);
  }
}
