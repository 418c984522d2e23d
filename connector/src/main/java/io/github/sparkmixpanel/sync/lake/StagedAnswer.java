package io.github.sparkmixpanel.sync.lake;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.spark.compat.DiskRows;
import io.github.sparkmixpanel.store.load.TableWrite;
import io.github.sparkmixpanel.sync.rules.DayContent;
import io.github.sparkmixpanel.sync.table.Answer;
import io.github.sparkmixpanel.sync.table.TableShape;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * An answer on the executors' disks.
 *
 * @param contents what its days will hold once they equal it
 */
record StagedAnswer(DateRange days, DiskRows rows, Map<LocalDate, DayContent> contents) {
  static final String ORIGINAL = "original";
  static final String DAY = "answered_day";

  static StagedAnswer of(Answer answer, TableShape shape) {
    String[] names =
        Stream.concat(
                IntStream.range(0, shape.originalIdAt()).mapToObj(TableWrite::stagedName),
                Stream.of(ORIGINAL, DAY))
            .toArray(String[]::new);
    DayTally tally = new DayTally(answer.frame().sparkSession(), shape);
    DiskRows rows =
        DiskRows.of(
            answer.frame().toDF(names),
            "download for a sync",
            all -> tally.counting(answer.withoutCopies().apply(all)));
    return new StagedAnswer(answer.days(), rows, tally.contents());
  }

  /** Returns the rows of at least one answer, with the table's columns named by position. */
  static Dataset<Row> union(List<StagedAnswer> answers) {
    return answers.stream()
        .map(answer -> answer.rows().frame())
        .reduce(Dataset::union)
        .orElseThrow();
  }

  static List<LocalDate> daysOf(List<StagedAnswer> answers) {
    return answers.stream().flatMap(answer -> answer.days().stream()).toList();
  }
}
