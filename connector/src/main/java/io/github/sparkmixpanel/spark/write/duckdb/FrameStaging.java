package io.github.sparkmixpanel.spark.write.duckdb;

import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.spark.compat.FrameRows;
import io.github.sparkmixpanel.spark.compat.ParquetStager;
import io.github.sparkmixpanel.spark.compat.SparkProcess;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.load.StagingFolder;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import io.github.sparkmixpanel.support.io.FullDisk;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;

/** Turns frames of one schema into Parquet files on the driver's disk, for DuckDB to load. */
public final class FrameStaging implements AutoCloseable {
  private final SparkSession spark;
  private final FrameLayout layout;
  private final ParquetStager stager;
  private final StagingFolder folder;

  FrameStaging(SparkSession spark, Database database, FrameLayout layout, int batchSize) {
    this.spark = spark;
    this.layout = layout;
    this.stager = ParquetStager.of(spark, layout.stagedSchema(), batchSize);
    this.folder = StagingFolder.create(database, SparkProcess.scratchFolder());
  }

  public static FrameStaging of(SparkSession spark, Database database, StructType schema) {
    return new FrameStaging(
        spark, database, FrameLayout.of(schema, false), Options.NONE.get(DuckDbOptions.BATCH_SIZE));
  }

  /** Returns the columns in order, with the types that a new table gives them. */
  public static List<SqlColumn> columnsOf(StructType schema) {
    return FrameLayout.of(schema, false).columns();
  }

  /** Runs a frame once, and returns its files. Several threads may stage at the same time. */
  public List<Path> stage(Dataset<Row> frame, UnaryOperator<JavaRDD<InternalRow>> selection) {
    try {
      return FrameRows.run(
          layout.convert(frame), "stage for DuckDB", rows -> stageRows(selection.apply(rows)));
    } catch (Exception failure) { // Scala throws the checked SparkException undeclared.
      if (FullDisk.isCauseOf(failure) && FullDisk.holds(folder.home())) {
        throw FullDisk.failure(folder.home(), failure);
      }
      throw failure;
    }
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
