package io.github.sparkmixpanel.spark.compat;

import io.github.sparkmixpanel.error.CancelledException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.streaming.Sink;
import org.apache.spark.sql.sources.StreamSinkProvider;
import org.apache.spark.sql.streaming.OutputMode;

/** Lets a provider take micro-batches without naming Spark's internal {@code Sink}. */
public abstract class StreamSinkAdapter implements StreamSinkProvider {
  private static final String QUERY_ID = "sql.streaming.queryId";

  /** The two ids stay the same when Spark replays it. */
  public record MicroBatch(String queryId, long id, Dataset<Row> frame) {}

  /** Takes each micro-batch of one query. Its {@code toString} names it in the query's progress. */
  @FunctionalInterface
  public interface MicroBatchWriter {
    void write(MicroBatch batch);
  }

  private record WriterSink(MicroBatchWriter writer) implements Sink {
    @Override
    public void addBatch(long batchId, Dataset<Row> batch) {
      String queryId = batch.sparkSession().sparkContext().getLocalProperty(QUERY_ID);
      try {
        writer.write(new MicroBatch(queryId, batchId, batch));
      } catch (CancelledException stopped) {
        // Spark takes any other exception during stop() for a failure of the query.
        throw new UncheckedIOException(new InterruptedIOException(stopped.getMessage()));
      }
    }

    @Override
    public String toString() {
      return writer.toString();
    }
  }

  protected abstract MicroBatchWriter newWriter(
      SparkSession spark, Map<String, String> options, boolean isPartitioned, OutputMode mode);

  /** What Spark calls under Scala 2.12. */
  @Override
  public Sink createSink(
      SQLContext context,
      scala.collection.immutable.Map<String, String> options,
      scala.collection.Seq<String> partitionColumns,
      OutputMode mode) {
    MicroBatchWriter writer =
        newWriter(
            context.sparkSession(),
            ScalaCollections.toJava(options),
            !partitionColumns.isEmpty(),
            mode);
    return Internals.orFail(
        () -> new WriterSink(writer), "this streaming sink", "Write from foreachBatch instead.");
  }

  /** What Spark calls under Scala 2.13, where {@code Seq} is another class. */
  public Sink createSink(
      SQLContext context,
      scala.collection.immutable.Map<String, String> options,
      scala.collection.immutable.Seq<String> partitionColumns,
      OutputMode mode) {
    return createSink(context, options, (scala.collection.Seq<String>) partitionColumns, mode);
  }
}
