package io.github.sparkmixpanel.spark.write.duckdb;

import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.Provenance;
import io.github.sparkmixpanel.store.load.LoadResult;
import io.github.sparkmixpanel.store.load.TableLoader;
import io.github.sparkmixpanel.store.load.TableWrite;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One write to a table: Spark stages frames as Parquet in parallel, then the driver loads them in
 * one transaction. Until {@link #commit}, the table is untouched.
 */
public final class DuckDbWrite implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DuckDbWrite.class);

  private final String table;
  private final TableLoader loader;
  private final FrameStaging staging;

  private DuckDbWrite(String table, TableLoader loader, FrameStaging staging) {
    this.table = table;
    this.loader = loader;
    this.staging = staging;
  }

  /** Checks the write against the table. Returns empty if the mode leaves the table alone. */
  public static Optional<DuckDbWrite> begin(
      SparkSession spark,
      Database database,
      Options options,
      TableWrite.Mode mode,
      FrameLineage rows) {
    return begin(spark, database, options, mode, rows, List.of());
  }

  static Optional<DuckDbWrite> begin(
      SparkSession spark,
      Database database,
      Options options,
      TableWrite.Mode mode,
      FrameLineage rows,
      List<String> partitionColumns) {
    FrameLayout layout = FrameLayout.of(rows.schema(), rows.needsOriginalIds());
    TableLoader loader =
        new TableLoader(
            database,
            new TableWrite(
                options.get(DuckDbOptions.TABLE),
                mode,
                ReplacedParts.of(spark, options, mode, partitionColumns).orElse(null),
                new TableWrite.Rows(
                    layout.columns(),
                    rows.kind(),
                    rows.supplied(),
                    rows.needsOriginalIds(),
                    rows.isSorted()),
                options.find(DuckDbOptions.KEY).orElse(null),
                options.find(DuckDbOptions.ON_CONFLICT).orElse(null),
                options.get(DuckDbOptions.MERGE_SCHEMA)));
    return loader.prepare()
        ? Optional.of(
            new DuckDbWrite(
                options.get(DuckDbOptions.TABLE),
                loader,
                new FrameStaging(spark, database, layout, options.get(DuckDbOptions.BATCH_SIZE))))
        : Optional.empty();
  }

  boolean has(Provenance.StreamBatch batch) {
    return loader.has(batch);
  }

  /** Runs a frame once, and returns its files. Several threads may stage at the same time. */
  public List<Path> stage(Dataset<Row> frame) {
    return staging.stage(frame, UnaryOperator.identity());
  }

  public LoadResult commit(List<Path> files, Provenance provenance) {
    LoadResult result = loader.load(files, provenance);
    LOG.info(
        "DuckDB table {}: {} rows added, {} replaced, {} deleted, {} skipped because their key was already there",
        table,
        result.added(),
        result.replaced(),
        result.deleted(),
        result.skipped());
    result
        .warnings()
        .forEach(
            warning -> RequestContexts.onDriver().warn("DuckDB table " + table + ": " + warning));
    return result;
  }

  @Override
  public void close() {
    staging.close();
  }
}
