package io.github.sparkmixpanel.spark.compat;

import io.github.sparkmixpanel.support.Causes;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;

/**
 * A frame's rows, computed once and kept on the executors' disks. Unlike a cached frame, they are
 * never computed again: if an executor is lost, their next use fails.
 */
public final class DiskRows implements AutoCloseable {
  private static final int BLOCK_BYTES = 256 << 10;

  private final SparkSession spark;
  private final StructType schema;
  private final JavaRDD<byte[]> blocks;

  private DiskRows(
      SparkSession spark, StructType schema, JavaRDD<InternalRow> rows, StorageLevel level) {
    this.spark = spark;
    this.schema = schema;
    this.blocks = rows.mapPartitions(partition -> pack(partition, schema)).persist(level);
    blocks.rdd().localCheckpoint();
  }

  /** Runs the frame now, and keeps the rows that the selection leaves. */
  public static DiskRows of(
      Dataset<Row> frame, String title, UnaryOperator<JavaRDD<InternalRow>> selection) {
    return keep(frame, title, frame.schema(), selection, StorageLevel.DISK_ONLY());
  }

  /** Keeps what the conversion makes of the rows on two executors, so that one may be lost. */
  public static DiskRows replicated(
      Dataset<Row> frame,
      String title,
      StructType schema,
      UnaryOperator<JavaRDD<InternalRow>> conversion) {
    boolean isAlone = frame.sparkSession().sparkContext().isLocal();
    return keep(
        frame,
        title,
        schema,
        conversion,
        isAlone ? StorageLevel.DISK_ONLY() : StorageLevel.DISK_ONLY_2());
  }

  /** Returns whether a job failed because rows were lost with their executors. */
  public static boolean wereLost(Exception failure) {
    return Causes.of(failure).stream()
        .anyMatch(cause -> String.valueOf(cause.getMessage()).contains("Checkpoint block rdd_"));
  }

  private static DiskRows keep(
      Dataset<Row> frame,
      String title,
      StructType schema,
      UnaryOperator<JavaRDD<InternalRow>> conversion,
      StorageLevel level) {
    return FrameRows.run(
        frame,
        title,
        rows -> {
          DiskRows kept = new DiskRows(frame.sparkSession(), schema, conversion.apply(rows), level);
          kept.blocks.foreachPartition(written -> {});
          return kept;
        });
  }

  private JavaRDD<InternalRow> rows() {
    int fields = schema.fields().length;
    return blocks.flatMap(
        block -> {
          ByteBuffer packed = ByteBuffer.wrap(block);
          return Stream.generate(
                  () -> packed.hasRemaining() ? PackedRows.unpack(packed, fields) : null)
              .takeWhile(Objects::nonNull)
              .iterator();
        });
  }

  public Dataset<Row> frame() {
    return FrameRows.toFrame(
        spark, rows(), schema, "This Spark can neither write to Mixpanel nor sync a lake table.");
  }

  @Override
  public void close() {
    Internals.orElse(this::release, () -> blocks.unpersist(/* blocking= */ false));
  }

  /** The public way warns, for each use, that the rows cannot be computed again. */
  private JavaRDD<byte[]> release() {
    spark.sparkContext().unpersistRDD(blocks.id(), /* blocking= */ false);
    return blocks;
  }

  private static Iterator<byte[]> pack(Iterator<InternalRow> rows, StructType schema) {
    PackedRows packed = new PackedRows(schema);
    return Stream.generate(
            () -> {
              while (packed.bytes() < BLOCK_BYTES && rows.hasNext()) {
                packed.add(rows.next());
              }
              return packed.take();
            })
        .takeWhile(block -> block.length > 0)
        .iterator();
  }
}
