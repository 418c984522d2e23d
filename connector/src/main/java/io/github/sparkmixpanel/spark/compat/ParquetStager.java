package io.github.sparkmixpanel.spark.compat;

import io.github.sparkmixpanel.support.Activity;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.apache.hadoop.mapreduce.task.TaskAttemptContextImpl;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.datasources.OutputWriter;
import org.apache.spark.sql.execution.datasources.OutputWriterFactory;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;
import scala.collection.immutable.Map$;

/** Writes a task's rows to Parquet files on its own disk, with Spark's writer. */
public record ParquetStager(
    OutputWriterFactory factory, SerializableConfiguration hadoop, StructType schema, int batchSize)
    implements Serializable {

  static final String FEATURE = "writing to DuckDB";
  static final String ADVICE = "Write Parquet instead, and load it with DuckDB's read_parquet.";

  private static final long ROW_GROUP_BYTES = 32 << 20;

  /** Spark's writer reads this from the task, and by default refuses dates before 1582. */
  private static final String REBASE_MODE = "spark.sql.parquet.datetimeRebaseModeInWrite";

  public static ParquetStager of(SparkSession spark, StructType schema, int batchSize) {
    return Internals.orFail(() -> prepare(spark, schema, batchSize), FEATURE, ADVICE);
  }

  private static ParquetStager prepare(SparkSession spark, StructType schema, int batchSize) {
    try {
      Job job = Job.getInstance(SessionInternals.hadoopConf(spark));
      OutputWriterFactory factory =
          new ParquetFileFormat().prepareWrite(spark, job, Map$.MODULE$.empty(), schema);
      // Whatever the session prefers for its own files, these are for DuckDB.
      Configuration hadoop = job.getConfiguration();
      hadoop.set("parquet.compression", "SNAPPY");
      // The files are read once and whole, so none of these would pay for itself.
      hadoop.setBoolean("parquet.enable.dictionary", false);
      hadoop.setBoolean("parquet.page.write-checksum.enabled", false);
      hadoop.setLong("parquet.block.size", ROW_GROUP_BYTES);
      hadoop.setBoolean("spark.sql.parquet.writeLegacyFormat", false);
      return new ParquetStager(factory, new SerializableConfiguration(hadoop), schema, batchSize);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns a partition's files in order. Their names are unique to this attempt at it. */
  public List<Path> write(Iterator<InternalRow> rows, Path folder) {
    TaskContext task = TaskContext.get();
    task.getLocalProperties().setProperty(REBASE_MODE, "CORRECTED");
    List<Path> files = new ArrayList<>();
    long written = 0;
    while (rows.hasNext()) {
      Path file = folder.resolve(task.taskAttemptId() + "-" + files.size() + ".parquet");
      OutputWriter writer =
          factory.newInstance(
              "file:" + file.toUri().getPath(),
              schema,
              new TaskAttemptContextImpl(hadoop.value(), new TaskAttemptID()));
      try {
        for (int count = 0; count < batchSize && rows.hasNext(); count++) {
          writer.write(rows.next());
          Activity.countRow();
          written++;
        }
      } finally {
        writer.close();
      }
      files.add(file);
    }
    Activity.countTask(written);
    return files;
  }
}
