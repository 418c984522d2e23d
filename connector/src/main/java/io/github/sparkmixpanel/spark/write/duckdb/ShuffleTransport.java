package io.github.sparkmixpanel.spark.write.duckdb;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import io.github.sparkmixpanel.error.StorageException;
import io.github.sparkmixpanel.spark.compat.ParquetStager;
import io.github.sparkmixpanel.spark.compat.SparkProcess;
import io.github.sparkmixpanel.support.io.Folders;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import scala.Tuple2;

/**
 * Brings staged files to a driver that shares no disk with the executors.
 *
 * <p>Tasks cut their files into slices and shuffle them into many small buckets, which the driver
 * collects a few at a time. So the source runs once, in parallel, and the driver's heap holds only
 * one collection. A lost executor makes Spark run its tasks again, with rows in another order;
 * files are named by attempt, so the driver notices and never mixes the two.
 */
final class ShuffleTransport {
  private static final int BUCKETS = 1999;
  private static final int MANIFEST_BUCKET = BUCKETS;
  private static final int SLICE_BYTES = 1 << 20;
  private static final int SLICES_PER_COLLECTION = 32;
  private static final int MAX_ROUNDS = 4;

  private final JavaRDD<byte[]> buckets;
  private final Path folder;
  private final Set<Slice> received = new HashSet<>();

  private ShuffleTransport(JavaRDD<byte[]> buckets, Path folder) {
    this.buckets = buckets;
    this.folder = folder;
  }

  /** Returns the files, in the order of the partitions. */
  static List<Path> stage(JavaRDD<InternalRow> rows, ParquetStager stager, Path folder) {
    JavaRDD<byte[]> buckets =
        rows.mapPartitionsToPair(partition -> send(partition, stager))
            .partitionBy(new HashPartitioner(BUCKETS + 1))
            .values();
    try {
      return new ShuffleTransport(buckets, folder).receive();
    } catch (IOException e) {
      throw new StorageException("Cannot stage rows in " + folder + ": " + e, e);
    }
  }

  /** A part of a staged file. Spark's Kryo cannot serialise records, so these travel as bytes. */
  private record Slice(int partition, int fileNumber, long attempt, int index) {
    static final int BYTES = 3 * Integer.BYTES + Long.BYTES;

    static Slice read(ByteBuffer bytes) {
      return new Slice(bytes.getInt(), bytes.getInt(), bytes.getLong(), bytes.getInt());
    }

    ByteBuffer write(int room) {
      return ByteBuffer.allocate(BYTES + room)
          .putInt(partition)
          .putInt(fileNumber)
          .putLong(attempt)
          .putInt(index);
    }

    int bucket() {
      return Math.floorMod(partition * 733 + fileNumber * 97 + index, BUCKETS);
    }

    Path fileIn(Path folder) {
      return folder.resolve(attempt + "-" + fileNumber + ".parquet");
    }
  }

  private static Iterator<Tuple2<Integer, byte[]>> send(
      Iterator<InternalRow> rows, ParquetStager stager) throws IOException {
    TaskContext task = TaskContext.get();
    Path scratch = Files.createTempDirectory(SparkProcess.scratchFolder(), "spark-mixpanel-");
    task.addTaskCompletionListener(
        (org.apache.spark.util.TaskCompletionListener) done -> Folders.deleteQuietly(scratch));
    List<Path> files = stager.write(rows, scratch);
    List<Slice> slices = new ArrayList<>();
    for (int number = 0; number < files.size(); number++) {
      for (int index = 0; (long) index * SLICE_BYTES < Files.size(files.get(number)); index++) {
        slices.add(new Slice(task.partitionId(), number, task.taskAttemptId(), index));
      }
    }
    return Stream.concat(
            slices.stream().map(slice -> new Tuple2<>(MANIFEST_BUCKET, slice.write(0).array())),
            slices.stream().map(slice -> new Tuple2<>(slice.bucket(), content(slice, files))))
        .iterator();
  }

  private static byte[] content(Slice slice, List<Path> files) {
    try (InputStream in = Files.newInputStream(files.get(slice.fileNumber()))) {
      in.skipNBytes((long) slice.index() * SLICE_BYTES);
      byte[] bytes = in.readNBytes(SLICE_BYTES);
      return slice.write(bytes.length).put(bytes).array();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private List<Path> receive() throws IOException {
    for (int round = 0; round < MAX_ROUNDS; round++) {
      List<Slice> manifest = collect(List.of(MANIFEST_BUCKET)).stream().map(Slice::read).toList();
      fetch(manifest.stream().filter(slice -> !received.contains(slice)).toList());
      if (received.containsAll(manifest)) {
        return manifest.stream()
            .sorted(Comparator.comparingInt(Slice::partition).thenComparingInt(Slice::fileNumber))
            .map(slice -> slice.fileIn(folder))
            .distinct()
            .toList();
      }
    }
    throw new StorageException(
        "Executors kept being lost while their rows were fetched. The table is unchanged; run it again.");
  }

  private void fetch(List<Slice> missing) throws IOException {
    Map<Integer, Long> sizes = missing.stream().collect(groupingBy(Slice::bucket, counting()));
    List<Integer> group = new ArrayList<>();
    long slices = 0;
    for (Map.Entry<Integer, Long> bucket : sizes.entrySet()) {
      group.add(bucket.getKey());
      slices += bucket.getValue();
      if (slices >= SLICES_PER_COLLECTION) {
        save(collect(group));
        group.clear();
        slices = 0;
      }
    }
    save(collect(group));
  }

  private void save(List<ByteBuffer> messages) throws IOException {
    for (ByteBuffer message : messages) {
      Slice slice = Slice.read(message);
      try (FileChannel file =
          FileChannel.open(
              slice.fileIn(folder), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
        file.position((long) slice.index() * SLICE_BYTES);
        while (message.hasRemaining()) {
          file.write(message);
        }
      }
      received.add(slice);
    }
  }

  private List<ByteBuffer> collect(List<Integer> numbers) {
    return Arrays.stream(buckets.collectPartitions(numbers.stream().mapToInt(n -> n).toArray()))
        .flatMap(List::stream)
        .map(ByteBuffer::wrap)
        .toList();
  }
}
