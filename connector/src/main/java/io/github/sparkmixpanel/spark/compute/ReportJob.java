package io.github.sparkmixpanel.spark.compute;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.query.compute.Results;
import io.github.sparkmixpanel.query.compute.rules.CompiledReport;
import io.github.sparkmixpanel.query.compute.rules.FlowRules;
import io.github.sparkmixpanel.spark.read.report.SparkValues;
import io.github.sparkmixpanel.support.Flattened;
import io.github.sparkmixpanel.support.Lists;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Turns the input's rows into a report's rows. Tasks compile the rules anew from their definition.
 */
record ReportJob(CompiledReport.Definition definition, int width) implements Serializable {
  /** A task passes its cells on when it has this many, so that its heap stays flat. */
  private static final int MAX_CELLS = 100_000;

  /**
   * So many tasks' cells go to one. A small report is then made by one task, and so is in order.
   */
  private static final int TASKS_PER_REDUCER = 8;

  JavaRDD<InternalRow> run(JavaRDD<InternalRow> input) {
    JavaRDD<byte[]> sorted = BlockShuffle.of(input);
    CompiledReport report = definition.compile();
    if (report.isDetail()) {
      return sorted.mapPartitions(this::detailRows);
    }
    JavaPairRDD<String, byte[]> parts = sorted.mapPartitionsToPair(this::cells);
    if (report.asFlow().isPresent()) {
      parts = withCommonestEvents(parts.persist(StorageLevel.DISK_ONLY()), report.asFlow().get());
    }
    int reducers =
        report.hasOneSegment() ? 1 : Math.max(1, sorted.getNumPartitions() / TASKS_PER_REDUCER);
    return parts
        .repartitionAndSortWithinPartitions(new HashPartitioner(reducers))
        .mapPartitions(this::rows);
  }

  private Iterator<InternalRow> detailRows(Iterator<byte[]> partition) {
    CompiledReport report = definition.compile();
    return flatten(
        new SortedEvents(report, partition),
        (period, results, isLast) -> {
          List<List<@Nullable Object>> rows = results.takeRows();
          return rows.isEmpty()
              ? List.of()
              : Lists.map(rows, row -> toRow(report.inPeriod(period, row)));
        });
  }

  private Iterator<Tuple2<String, byte[]>> cells(Iterator<byte[]> partition) {
    return flatten(
        new SortedEvents(definition.compile(), partition),
        (period, results, isLast) ->
            isLast || results.cellCount() >= MAX_CELLS
                ? results.takeCells().entrySet().stream()
                    .map(
                        each ->
                            new SegmentCells(period, each.getKey(), each.getValue()).toShuffled())
                    .toList()
                : List.of());
  }

  /** Only the count of each event at each step reaches the driver. */
  private JavaPairRDD<String, byte[]> withCommonestEvents(
      JavaPairRDD<String, byte[]> paths, FlowRules flow) {
    Map<String, Long> counts =
        paths
            .flatMapToPair(
                part ->
                    flow().eventCounts(SegmentCells.of(part).cells()).entrySet().stream()
                        .map(each -> new Tuple2<>(each.getKey(), each.getValue()))
                        .iterator())
            .reduceByKey(Long::sum, 1)
            .collectAsMap();
    Set<String> commonest = flow.commonest(counts);
    return paths.mapToPair(
        shuffled -> {
          SegmentCells part = SegmentCells.of(shuffled);
          return part.with(flow().keeping(commonest, part.cells())).toShuffled();
        });
  }

  private FlowRules flow() {
    return definition.compile().asFlow().orElseThrow();
  }

  private Iterator<InternalRow> rows(Iterator<Tuple2<String, byte[]>> sortedBySegment) {
    CompiledReport report = definition.compile();
    Iterator<SegmentCells> segments =
        report.hasOneSegment()
            ? wholePeriods(report, sortedBySegment)
            : new Segments(sortedBySegment);
    return new Flattened<>(
        () -> {
          if (!segments.hasNext()) {
            return null;
          }
          SegmentCells next = segments.next();
          return report.rows(next.period(), next.segment(), next.cells()).map(this::toRow).toList();
        });
  }

  /** Gives every period, also one in which nothing matched. */
  private static Iterator<SegmentCells> wholePeriods(
      CompiledReport report, Iterator<Tuple2<String, byte[]>> parts) {
    List<SegmentCells> periods =
        IntStream.range(0, report.periods())
            .mapToObj(period -> new SegmentCells(period, List.of(), new HashMap<>()))
            .toList();
    parts.forEachRemaining(
        shuffled -> {
          SegmentCells part = SegmentCells.of(shuffled);
          periods.get(part.period()).add(part);
        });
    return periods.iterator();
  }

  private InternalRow toRow(List<@Nullable Object> values) {
    return SparkValues.row(values.subList(0, width));
  }

  @FunctionalInterface
  private interface Harvest<T> {
    List<T> take(int period, Results results, boolean isLast);
  }

  /** Reads the partition only as fast as what it yields is taken. */
  private static <T> Iterator<T> flatten(SortedEvents rows, Harvest<T> harvest) {
    AtomicBoolean isDone = new AtomicBoolean();
    return new Flattened<>(
        () -> {
          List<T> taken = new ArrayList<>();
          while (taken.isEmpty() && !isDone.get()) {
            boolean isLast = !rows.advance();
            for (int period = 0; period < rows.results().size(); period++) {
              taken.addAll(harvest.take(period, rows.results().get(period), isLast));
            }
            if (isLast) {
              isDone.set(true);
            }
          }
          return taken.isEmpty() ? null : taken;
        });
  }

  /** Adds up the parts of each segment, which come one after another. */
  private static final class Segments implements Iterator<SegmentCells> {
    private final Iterator<Tuple2<String, byte[]>> parts;
    private @Nullable Tuple2<String, byte[]> ahead;

    Segments(Iterator<Tuple2<String, byte[]>> parts) {
      this.parts = parts;
      this.ahead = parts.hasNext() ? parts.next() : null;
    }

    @Override
    public boolean hasNext() {
      return ahead != null;
    }

    @Override
    public SegmentCells next() {
      String key = requireNonNull(ahead)._1();
      SegmentCells whole = SegmentCells.of(ahead);
      for (ahead = read(); ahead != null && ahead._1().equals(key); ahead = read()) {
        whole.add(SegmentCells.of(ahead));
      }
      return whole;
    }

    private @Nullable Tuple2<String, byte[]> read() {
      return parts.hasNext() ? parts.next() : null;
    }
  }
}
