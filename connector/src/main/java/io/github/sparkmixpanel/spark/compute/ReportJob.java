package io.github.sparkmixpanel.spark.compute;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.query.compute.Results;
import io.github.sparkmixpanel.query.compute.rules.CompiledReport;
import io.github.sparkmixpanel.query.compute.rules.Completeness;
import io.github.sparkmixpanel.query.compute.rules.FlowRules;
import io.github.sparkmixpanel.query.compute.source.ReadPlan;
import io.github.sparkmixpanel.query.compute.source.SortedEvents;
import io.github.sparkmixpanel.query.compute.source.TimeScale;
import io.github.sparkmixpanel.query.compute.source.UnseenNames;
import io.github.sparkmixpanel.spark.compat.FrameRows;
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
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.functions;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Turns the input's rows into a report's rows. Tasks compile the rules anew from their definition.
 */
record ReportJob(CompiledReport.Definition definition, TimeScale scale, int width)
    implements Serializable {
  /** A task passes its cells on when it has this many, so that its heap stays flat. */
  private static final int MAX_CELLS = 100_000;

  JavaRDD<InternalRow> run(Dataset<Row> input, ReadPlan plan) {
    SparkSession spark = input.sparkSession();
    JavaRDD<byte[]> sorted = BlockShuffle.of(FrameRows.of(input));
    UnseenNamesWarner warner = UnseenNamesWarner.of(spark, sorted.getNumPartitions(), plan);
    CompiledReport report = plan.report();
    if (report.isDetail()) {
      // A query such as show() stops after the first rows, and would never come to the warning.
      sorted.foreachPartition(partition -> lookForNames(partition, warner));
      return sorted.mapPartitions(this::detailRows);
    }
    JavaPairRDD<String, byte[]> parts =
        sorted.mapPartitionsToPair(partition -> cells(partition, warner));
    if (report.asFlow().isPresent()) {
      parts = withCommonestEvents(parts.persist(StorageLevel.DISK_ONLY()), report.asFlow().get());
    }
    // Spark would drop the one partition of a frame without rows, and the report's zeros with it.
    if (report.hasOneSegment()) {
      return parts.partitionBy(new HashPartitioner(1)).mapPartitions(this::rows);
    }

    // Spark joins the small partitions, so a small report is made by one task, and is in order.
    Dataset<Tuple2<String, byte[]>> cells =
        spark.createDataset(parts.rdd(), Encoders.tuple(Encoders.STRING(), Encoders.BINARY()));
    Column segment = functions.col("_1");
    return cells
        .repartition(segment)
        .sortWithinPartitions(segment)
        .toJavaRDD()
        .mapPartitions(this::rows);
  }

  /** Stops once it has seen them all, which is soon unless one is rare or misspelt. */
  private void lookForNames(Iterator<byte[]> partition, UnseenNamesWarner warner) {
    SortedEvents<PackedEvent> events =
        new SortedEvents<>(definition.compile(), scale, BlockShuffle.merge(partition));
    while (!events.unseen().isEmpty() && events.advance()) {
      events.results().forEach(Results::takeRows);
    }
    warner.addOfThisTask(events.unseen());
  }

  private Iterator<InternalRow> detailRows(Iterator<byte[]> partition) {
    CompiledReport report = definition.compile();
    Function<List<@Nullable Object>, InternalRow> toRow = converter(report);
    return flatten(
        new SortedEvents<>(report, scale, BlockShuffle.merge(partition)),
        unseen -> {},
        (period, results, isLast) -> {
          List<List<@Nullable Object>> rows = results.takeRows();
          return rows.isEmpty()
              ? List.of()
              : Lists.map(rows, row -> toRow.apply(report.inPeriod(period, row)));
        });
  }

  private Iterator<Tuple2<String, byte[]>> cells(
      Iterator<byte[]> partition, UnseenNamesWarner warner) {
    return flatten(
        new SortedEvents<>(definition.compile(), scale, BlockShuffle.merge(partition)),
        warner::addOfThisTask,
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
    Function<List<@Nullable Object>, InternalRow> toRow = converter(report);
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
          return report.rows(next.period(), next.segment(), next.cells()).map(toRow).toList();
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
        shuffled -> periods.get(SegmentCells.periodOf(shuffled)).add(shuffled._2()));
    return periods.iterator();
  }

  /** Only a row that is wider than the report's columns has {@code is_complete}. */
  private Function<List<@Nullable Object>, InternalRow> converter(CompiledReport report) {
    List<ResultColumn> columns = report.columns();
    Completeness completeness = new Completeness(report.settings(), columns, definition.now());
    return row ->
        SparkValues.row(
            width > columns.size() ? completeness.addedToRow(row) : row.subList(0, width));
  }

  @FunctionalInterface
  private interface Harvest<T> {
    List<T> take(int period, Results results, boolean isLast);
  }

  /** Reads the partition only as fast as what it yields is taken. */
  private static <T> Iterator<T> flatten(
      SortedEvents<PackedEvent> rows, Consumer<UnseenNames> atEnd, Harvest<T> harvest) {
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
              atEnd.accept(rows.unseen());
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
        whole.add(ahead._2());
      }
      return whole;
    }

    private @Nullable Tuple2<String, byte[]> read() {
      return parts.hasNext() ? parts.next() : null;
    }
  }
}
