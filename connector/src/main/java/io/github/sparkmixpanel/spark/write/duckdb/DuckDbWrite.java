package io.github.sparkmixpanel.spark.write.duckdb;

import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.spark.compat.FrameRows;
import io.github.sparkmixpanel.spark.compat.ParquetStager;
import io.github.sparkmixpanel.spark.compat.SparkProcess;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.Provenance;
import io.github.sparkmixpanel.store.TableName;
import io.github.sparkmixpanel.store.load.LoadResult;
import io.github.sparkmixpanel.store.load.ReplacedPart;
import io.github.sparkmixpanel.store.load.StagingFolder;
import io.github.sparkmixpanel.store.load.TableLoader;
import io.github.sparkmixpanel.store.load.TableWrite;
import io.github.sparkmixpanel.support.io.FullDisk;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One write to a table: Spark stages frames as Parquet in parallel, then the driver loads them in
 * one transaction. Until {@link #commit}, the table is untouched.
 */
public final class DuckDbWrite implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DuckDbWrite.class);

  private final SparkSession spark;
  private final String table;
  private final FrameLayout layout;
  private final TableLoader loader;
  private final ParquetStager stager;
  private final StagingFolder folder;

  private DuckDbWrite(
      SparkSession spark,
      Database database,
      Options options,
      FrameLayout layout,
      TableLoader loader) {
    this.spark = spark;
    this.table = options.get(DuckDbOptions.TABLE);
    this.layout = layout;
    this.loader = loader;
    this.stager =
        ParquetStager.of(spark, layout.stagedSchema(), options.get(DuckDbOptions.BATCH_SIZE));
    this.folder = StagingFolder.create(database, SparkProcess.scratchFolder());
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
        ? Optional.of(new DuckDbWrite(spark, database, options, layout, loader))
        : Optional.empty();
  }

  boolean has(Provenance.StreamBatch batch) {
    return loader.has(batch);
  }

  /** Runs a frame once, and returns its files. Several threads may stage at the same time. */
  public List<Path> stage(Dataset<Row> frame) {
    try {
      return FrameRows.run(layout.convert(frame), "stage for DuckDB", this::stageRows);
    } catch (Exception failure) { // Scala throws the checked SparkException undeclared.

      if (FullDisk.isCauseOf(failure) && FullDisk.holds(folder.home())) {
        throw FullDisk.failure(folder.home(), failure);
      }
      throw failure;
    }
  }

  /** Creates the table if the mode calls for a new one, and stores no rows. */
  public TableName shapeTable() {
    return loader.shapeTable();
  }

  public LoadResult commit(List<Path> files, Provenance provenance) {
    return logged(loader.load(files, provenance));
  }

  /** Overwrites one part of the table. A write may do so many times, each with its own files. */
  public LoadResult replace(ReplacedPart part, List<Path> files, Provenance provenance) {
    return logged(loader.replacing(part).load(files, provenance));
  }

  private LoadResult logged(LoadResult result) {
    LOG.info(
        "DuckDB table {}: {} rows added, {} replaced, {} deleted, {} skipped because their key was already there",
        table,
        result.added(),
        result.replaced(),
        result.deleted(),
        result.skipped());
    result.warnings().forEach(warning -> LOG.warn("DuckDB table {}: {}", table, warning));
    return result;
  }

  @Override
  public void close() {
    folder.close();
  }

  private List<Path> stageRows(JavaRDD<InternalRow> rows) {
    if (!spark.sparkContext().isLocal()) {
      return ShuffleTransport.stage(rows, stager, folder.path());
    }
    // Stages rows when tasks run in this process. Only a successful attempt's files are returned.
    ParquetStager taskStager = stager;
    String target = folder.path().toString();
    return rows
        .mapPartitions(
            partition ->
                taskStager.write(partition, Path.of(target)).stream()
                    .map(Path::toString)
                    .iterator())
        .collect()
        .stream()
        .map(Path::of)
        .toList();
  }
}
