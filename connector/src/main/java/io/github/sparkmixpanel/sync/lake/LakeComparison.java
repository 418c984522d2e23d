package io.github.sparkmixpanel.sync.lake;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.partitioningBy;

import io.github.sparkmixpanel.error.StorageException;
import io.github.sparkmixpanel.sync.rules.DayComparison;
import io.github.sparkmixpanel.sync.rules.DayContent;
import io.github.sparkmixpanel.sync.rules.DayStatus;
import io.github.sparkmixpanel.sync.table.TableEditor;
import java.time.LocalDate;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.analysis.NoSuchTableException;
import org.apache.spark.sql.functions;

/** Answers beside a lake table. Those for days without rows need no comparing, and no MERGE. */
final class LakeComparison implements TableEditor.Comparison {
  private final LakeColumns columns;
  private final List<StagedAnswer> answers;
  private final Map<LocalDate, DayContent> before;
  private final Optional<String> icebergSnapshot;
  private final List<StagedAnswer> ofNewDays;
  private final Optional<LakeMerge> merge;
  private final Map<LocalDate, DayComparison> days = new HashMap<>();

  private LakeComparison(
      LakeColumns columns,
      List<StagedAnswer> answers,
      Optional<String> icebergSnapshot,
      Map<LocalDate, DayContent> before) {
    Map<Boolean, List<StagedAnswer>> byHavingRows =
        answers.stream()
            .collect(
                partitioningBy(answer -> answer.days().stream().anyMatch(before::containsKey)));
    this.columns = columns;
    this.answers = answers;
    this.icebergSnapshot = icebergSnapshot;
    this.before = before;
    this.ofNewDays = requireNonNull(byHavingRows.get(false));
    this.merge =
        Optional.ofNullable(byHavingRows.get(true))
            .filter(known -> !known.isEmpty())
            .map(known -> LakeMerge.of(columns, known));
    contentsOf(ofNewDays)
        .forEach((day, content) -> days.put(day, DayComparison.ofNewDay(content.rows())));
    merge.ifPresent(found -> days.putAll(found.summary()));
  }

  static LakeComparison of(LakeColumns columns, List<StagedAnswer> answers) {
    // Taken before the rows are looked at, so that every later commit is newer.
    Optional<String> snapshot =
        Optional.ofNullable(columns.copy().properties().get("current-snapshot-id"))
            .filter(id -> !id.equals("none"));
    return new LakeComparison(
        columns, answers, snapshot, stored(columns, StagedAnswer.daysOf(answers)));
  }

  @Override
  public Map<LocalDate, DayComparison> days() {
    return days;
  }

  @Override
  public Map<LocalDate, DayContent> apply(Map<LocalDate, DayStatus> verdicts) {
    Map<LocalDate, DayStatus> changing = new TreeMap<>(verdicts);
    changing
        .entrySet()
        .removeIf(
            day ->
                !days.getOrDefault(day.getKey(), DayComparison.NO_EVENTS)
                    .changesRows(day.getValue()));
    List<LocalDate> newDays =
        StagedAnswer.daysOf(ofNewDays).stream().filter(changing::containsKey).toList();
    newDays.forEach(changing::remove);
    if (!newDays.isEmpty()) {
      overwrite(newDays);
    }
    if (!changing.isEmpty()) {
      merge.orElseThrow().run(changing);
    }

    // A day that was made equal is noted as the answer has it, so that a lost race shows next time.
    Map<LocalDate, DayContent> after = new HashMap<>(before);
    Map<LocalDate, DayContent> answered = contentsOf(answers);
    verdicts.forEach(
        (day, verdict) -> {
          if (verdict == DayStatus.READ) {
            after.put(day, answered.getOrDefault(day, DayContent.NONE));
            changing.remove(day);
          }
        });
    after.putAll(stored(columns, changing.keySet()));
    return after;
  }

  @Override
  public void close() {
    merge.ifPresent(LakeMerge::close);
  }

  /**
   * Fails as a lost race if another run has filled one of the days since they were seen empty. The
   * filter finds rows that came before this write began. Delta itself finds later ones, and Iceberg
   * does so when given a snapshot.
   */
  private void overwrite(List<LocalDate> newDays) {
    String table = columns.copy().table().sql();
    String among = columns.days().among(newDays, "");
    Dataset<Row> rows =
        StagedAnswer.union(ofNewDays)
            .where(
                functions
                    .col(StagedAnswer.DAY)
                    .isin(newDays.stream().map(day -> (int) day.toEpochDay()).toArray()))
            .where(
                "assert_true((SELECT count(*) FROM %s WHERE %s) = 0, '%s') IS NULL"
                    .formatted(table, among, LakeCommits.LOST_RACE))
            .selectExpr(
                columns.valuesInAnswer().entrySet().stream()
                    .map(column -> column.getValue() + " AS " + column.getKey())
                    .toArray(String[]::new));
    try {
      rows.writeTo(table)
          .option("isolation-level", "serializable")
          .options(
              icebergSnapshot.map(id -> Map.of("validate-from-snapshot-id", id)).orElse(Map.of()))
          // The rows come day by day, so Iceberg needs no shuffle, no sort and one open file.
          .option("use-table-distribution-and-ordering", "false")
          .option("fanout-enabled", "false")
          .overwrite(functions.expr(among));
    } catch (NoSuchTableException e) {
      throw new StorageException(
          "The table '%s' was dropped during the sync. Sync again."
              .formatted(columns.copy().name()),
          e);
    }
  }

  private static Map<LocalDate, DayContent> stored(
      LakeColumns columns, Collection<LocalDate> days) {
    return days.isEmpty()
        ? Map.of()
        : columns.days().contents(columns.copy().rows().where(columns.days().among(days, "")));
  }

  private static Map<LocalDate, DayContent> contentsOf(List<StagedAnswer> answers) {
    Map<LocalDate, DayContent> contents = new HashMap<>();
    answers.forEach(answer -> contents.putAll(answer.contents()));
    return contents;
  }
}
