package io.github.sparkmixpanel.sync;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.client.http.Refusals;
import io.github.sparkmixpanel.error.RequestException;
import io.github.sparkmixpanel.spark.read.events.EventTable;
import io.github.sparkmixpanel.spark.scan.PlannedBatchProvider;
import io.github.sparkmixpanel.spark.scan.SinglePartitionBatch;
import io.github.sparkmixpanel.support.JobFailures;
import io.github.sparkmixpanel.sync.table.Answer;
import io.github.sparkmixpanel.sync.table.TableEditor;
import io.github.sparkmixpanel.sync.table.TableShape;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BinaryOperator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Downloads days for a table, and leaves out those that the project's plan no longer reaches. */
final class Downloads<A> {
  private final SparkSession spark;
  private final EventTable export;
  private final TableShape shape;
  private final TableEditor<A> editor;
  private final LocalDate today;
  private final int workers;

  /** Learnt from the first refusal, so that no other request is spent on the same. */
  private final AtomicReference<LocalDate> startOfHistory = new AtomicReference<>(LocalDate.MIN);

  Downloads(
      SparkSession spark,
      EventTable export,
      TableShape shape,
      TableEditor<A> editor,
      LocalDate today,
      int workers) {
    this.spark = spark;
    this.export = export;
    this.shape = shape;
    this.editor = editor;
    this.today = today;
    this.workers = workers;
  }

  List<SinglePartitionBatch> partsOf(List<DateRange> requests) {
    return export.parts(requests, workers, spark);
  }

  /** Several threads may call this at the same time. */
  AnswerStore.Download<A> download(DateRange asked) {
    for (Optional<DateRange> days = allowed(asked); days.isPresent(); days = allowed(asked)) {
      try {
        return new AnswerStore.Download<>(
            asked, days.get().stream().toList(), Optional.of(stage(days.get())));
      } catch (RequestException refused) {
        LocalDate start = startAfter(days.get().first(), refused).orElseThrow(() -> refused);
        startOfHistory.accumulateAndGet(start, BinaryOperator.maxBy(Comparator.naturalOrder()));
      }
    }
    return new AnswerStore.Download<>(asked, List.of(), Optional.empty());
  }

  private A stage(DateRange days) {
    Dataset<Row> rows = PlannedBatchProvider.frameOf(spark, partsOf(List.of(days)).get(0));
    return JobFailures.unwrapping(() -> editor.stage(Answer.ofEvents(rows, days, shape)));
  }

  private Optional<DateRange> allowed(DateRange asked) {
    return DateRange.between(
        Collections.max(List.of(asked.first(), startOfHistory.get())), asked.last());
  }

  /**
   * Mixpanel may count from another today, so the start that it names can be up to two days off.
   */
  private Optional<LocalDate> startAfter(LocalDate refusedDay, RequestException refused) {
    return Refusals.startOfHistory(refused.reason(), today)
        .filter(start -> refusedDay.isBefore(start.plusDays(2)))
        .map(start -> Collections.max(List.of(start, refusedDay.plusDays(1))));
  }
}
