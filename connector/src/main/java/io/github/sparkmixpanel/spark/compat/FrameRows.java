package io.github.sparkmixpanel.spark.compat;

import io.github.sparkmixpanel.error.ConfigException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.SQLExecution;
import org.apache.spark.sql.types.StructType;

/** Gets a frame's rows in Spark's internal form, which avoids converting each value twice. */
public final class FrameRows {
  private FrameRows() {}

  /**
   * Runs an action on the rows, if possible as a query of its own in Spark's UI, with its metrics.
   */
  public static <T> T run(
      Dataset<Row> frame, String title, Function<JavaRDD<InternalRow>, T> action) {
    AtomicBoolean started = new AtomicBoolean();
    Supplier<T> job =
        () -> {
          started.set(true);
          return action.apply(rowsOf(frame).toJavaRDD());
        };
    try {
      return SQLExecution.withNewExecutionId(
          frame.queryExecution(), scala.Option.apply(title), job::get);
    } catch (LinkageError missing) {
      // Running a job again would spend its requests again.
      if (started.get()) {
        throw missing;
      }
      return job.get();
    }
  }

  /**
   * Returns a stream's micro-batch as a plain frame, because a micro-batch cannot be transformed.
   */
  public static Dataset<Row> asBatch(Dataset<Row> microBatch) {
    return toFrame(
        microBatch.sparkSession(),
        rowsOf(microBatch).toJavaRDD(),
        microBatch.schema(),
        "This Spark cannot stream into this sink directly. Write from foreachBatch instead.");
  }

  /** The refusal is the message for a Spark that cannot do this. */
  @SuppressWarnings("unchecked")
  static Dataset<Row> toFrame(
      SparkSession spark, JavaRDD<InternalRow> rows, StructType schema, String refusal) {
    try {
      // The method moved to a subclass in Spark 4.
      return (Dataset<Row>)
          spark
              .getClass()
              .getMethod("internalCreateDataFrame", RDD.class, StructType.class, boolean.class)
              .invoke(spark, rows.rdd(), schema, false);
    } catch (ReflectiveOperationException e) {
      throw new ConfigException(refusal, e);
    }
  }

  /** Each row is valid until the next is read. */
  public static JavaRDD<InternalRow> of(Dataset<Row> frame) {
    return Internals.orFail(
        () -> frame.queryExecution().toRdd().toJavaRDD(),
        "computing a report or writing a lookup table",
        "Let Mixpanel compute the report, or upload the table there.");
  }

  private static RDD<InternalRow> rowsOf(Dataset<Row> frame) {
    return Internals.orFail(
        () -> frame.queryExecution().toRdd(), ParquetStager.FEATURE, ParquetStager.ADVICE);
  }
}
