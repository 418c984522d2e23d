package io.github.sparkmixpanel.client.report;

import static io.github.sparkmixpanel.client.table.ResultType.BIGINT;
import static io.github.sparkmixpanel.client.table.ResultType.DATE;
import static io.github.sparkmixpanel.client.table.ResultType.DOUBLE;
import static io.github.sparkmixpanel.client.table.ResultType.INT;

import io.github.sparkmixpanel.client.table.ReplyNode;
import io.github.sparkmixpanel.client.table.ResultColumn;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads an object that maps dates to retention cohorts. */
final class RetentionCohorts {
  static final String COUNTS = "counts";
  static final String AVERAGE = "$average";
  static final List<ResultColumn> BUCKET_COLUMNS =
      List.of(
          INT.named("bucket"),
          DOUBLE.named("count"),
          DOUBLE.named("rate"),
          BIGINT.named("cohort_size"));
  static final List<ResultColumn> COLUMNS =
      ResultColumn.concat(List.of(DATE.named("cohort_date")), BUCKET_COLUMNS);

  /** The users of a cohort who came back in one period. */
  record Bucket(
      int index, @Nullable Double count, @Nullable Double rate, @Nullable Long cohortSize) {
    RowValues cells() {
      return RowValues.of(index, count, rate, cohortSize);
    }

    /** For the older endpoint, which sends no rates. */
    Bucket withRateFilledIn() {
      return rate != null || count == null || cohortSize == null || cohortSize == 0
          ? this
          : new Bucket(index, count, count / cohortSize, cohortSize);
    }
  }

  private RetentionCohorts() {}

  static Stream<RowValues> rows(ReplyNode byDate, UnaryOperator<Bucket> completion) {
    return in(byDate)
        .flatMap(
            cohort ->
                buckets(cohort)
                    .map(completion)
                    .map(Bucket::cells)
                    .map(RowValues.of(cohort.keyAsDate())::then));
  }

  static Stream<ReplyNode> in(ReplyNode byDate) {
    return byDate.fields().stream().filter(cohort -> !cohort.key().equals(AVERAGE));
  }

  static Stream<Bucket> buckets(ReplyNode cohort) {
    ReplyNode counts = cohort.get(COUNTS);
    ReplyNode rates = cohort.get("rates");
    Long size = cohort.get("first").longOrNull();
    return IntStream.range(0, Math.max(counts.items().size(), rates.itemsIfAny().size()))
        .mapToObj(
            i -> new Bucket(i, counts.get(i).doubleOrNull(), rates.get(i).doubleOrNull(), size));
  }
}
