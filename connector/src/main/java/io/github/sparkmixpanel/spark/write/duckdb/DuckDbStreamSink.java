package io.github.sparkmixpanel.spark.write.duckdb;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.spark.compat.FrameRows;
import io.github.sparkmixpanel.spark.compat.StreamSinkAdapter;
import io.github.sparkmixpanel.spark.compat.StreamSinkAdapter.MicroBatchWriter;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.Databases;
import io.github.sparkmixpanel.store.Provenance;
import io.github.sparkmixpanel.store.load.TableWrite;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.OutputMode;

/**
 * Writes each micro-batch in one transaction, together with its id, so that a replay adds nothing.
 */
public final class DuckDbStreamSink implements MicroBatchWriter {

  /** Someone who looks at the file for a moment should not end the stream. */
  private static final Duration USUAL_LOCK_TIMEOUT = Duration.ofMinutes(5);

  private final RawOptions given;
  private final Options options;
  private final TableWrite.Mode mode;

  public DuckDbStreamSink(RawOptions given, OutputMode outputMode) {
    this.given = given;
    this.options = given.checkDuckDb();
    DuckDbSink.requireTable(options);
    if (outputMode.equals(OutputMode.Update())
        && options.get(DuckDbOptions.ON_CONFLICT) != DuckDbOptions.OnConflict.REPLACE) {
      throw new ConfigException(
          "The output mode update needs the options key, and on_conflict = replace.");
    }

    this.mode =
        outputMode.equals(OutputMode.Complete()) ? TableWrite.Mode.REPLACE : TableWrite.Mode.APPEND;
  }

  @Override
  public void write(StreamSinkAdapter.MicroBatch microBatch) {
    Dataset<Row> batch = microBatch.frame();
    SparkSession spark = batch.sparkSession();
    Provenance.StreamBatch id = new Provenance.StreamBatch(microBatch.queryId(), microBatch.id());
    FrameLineage lineage = FrameLineage.of(batch);
    Path file = lineage.databaseFile(given);
    Duration lockTimeout = options.find(DuckDbOptions.LOCK_TIMEOUT).orElse(USUAL_LOCK_TIMEOUT);
    try (Database database = Databases.write(file, lockTimeout);
        DuckDbWrite write =
            DuckDbWrite.begin(spark, database, options, mode, lineage).orElseThrow()) {
      if (!write.has(id)) {
        write.commit(
            write.stage(FrameRows.asBatch(batch)), new Provenance(Map.of(), List.of(), id));
      }
    }
  }

  @Override
  public String toString() {
    return "DuckDB table " + options.get(DuckDbOptions.TABLE);
  }
}
