package io.github.sparkmixpanel.sync.lake;

import static java.util.stream.Collectors.toMap;

import io.github.sparkmixpanel.error.TransferException;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.sync.rules.DayContent;
import io.github.sparkmixpanel.sync.table.TableShape;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.CRC32;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.LongAccumulator;

/** Adds up the {@link LakeDays#contents} of an answer while its rows are being staged. */
final class DayTally {
  private final int dayAt;

  /** The day, the rows and the checksum. Spark's Kryo cannot serialise records. */
  private final CollectionAccumulator<long[]> sums;

  private final LongAccumulator countedPartitions;
  private int partitions;

  DayTally(SparkSession spark, TableShape shape) {
    this.dayAt = shape.dayAt();
    this.sums = spark.sparkContext().collectionAccumulator();
    this.countedPartitions = spark.sparkContext().longAccumulator();
  }

  /** Spark takes a task's sums once, if the rows are used by the last stage of a job. */
  JavaRDD<InternalRow> counting(JavaRDD<InternalRow> answer) {
    int at = dayAt;
    CollectionAccumulator<long[]> ofTask = sums;
    LongAccumulator counted = countedPartitions;
    partitions = answer.getNumPartitions();
    return answer.mapPartitions(
        rows -> {
          counted.add(1);
          Map<Integer, long[]> days = new HashMap<>();
          CRC32 checksum = new CRC32();
          return Lists.stream(rows)
              .map(
                  row -> {
                    long[] sum = days.computeIfAbsent(row.getInt(at), day -> started(day, ofTask));
                    checksum.reset();
                    checksum.update(row.getUTF8String(0).getBytes());
                    sum[1]++;
                    sum[2] += checksum.getValue();
                    return row;
                  })
              .iterator();
        });
  }

  Map<LocalDate, DayContent> contents() {
    // A speculative copy of a task can find the rows already stored, and so count none.
    if (countedPartitions.sum() != partitions) {
      throw new TransferException(
          "Spark ran a download's task twice, and lost count of its rows. Sync again.");
    }
    return sums.value().stream()
        .collect(
            toMap(
                sum -> LocalDate.ofEpochDay(sum[0]),
                sum -> new DayContent(sum[1], sum[2]),
                DayContent::plus));
  }

  /** The accumulator holds the array itself, and sends it when the task ends. */
  private static long[] started(int day, CollectionAccumulator<long[]> sums) {
    long[] sum = {day, 0, 0};
    sums.add(sum);
    return sum;
  }
}
