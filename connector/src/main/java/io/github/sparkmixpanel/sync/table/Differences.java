package io.github.sparkmixpanel.sync.table;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.sync.rules.DayComparison;
import io.github.sparkmixpanel.sync.rules.DayStatus;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The SQL that compares answers with a table. DuckDB and Spark both run it as it stands, so every
 * kind of table counts alike. Days are counted from 1970.
 */
public final class Differences {
  private Differences() {}

  /**
   * Returns a query with a row for each id on either side. Both sides have the columns {@code day},
   * {@code id}, {@code original}, {@code millis} and {@code content}, which is a hash of the row.
   * Ids with one original are versions of one event, before and after an identity merge.
   */
  public static String between(String stored, String answered) {
    return """
        SELECT day, id, millis, stored, answered, CASE
            WHEN sum(answered) OVER versions = 0 THEN 'missing'
            WHEN sum(stored) OVER versions = 0 THEN 'added'
            WHEN answered = 0 THEN 'outdated'
            WHEN stored = 0 OR NOT is_equal THEN 'changed'
            WHEN stored > 1 THEN 'repeated'
            ELSE 'equal' END AS kind
        FROM (
          SELECT day, id, min(millis) AS millis, sum(1 - in_answer) AS stored, sum(in_answer) AS answered,
            coalesce(max(CASE WHEN in_answer = 1 THEN original END), max(original)) AS original,
            min(content) = max(content) AS is_equal
          FROM (
            SELECT day, id, original, millis, content, 0 AS in_answer FROM %s
            UNION ALL SELECT day, id, original, millis, content, 1 FROM %s) AS sides
          GROUP BY day, id) AS ids
        WINDOW versions AS (PARTITION BY day, original)"""
        .formatted(stored, answered);
  }

  /** Returns a query whose rows {@link #dayIn} reads. */
  public static String summary(String differences) {
    String sums =
        Stream.of(
                "day",
                "sum(stored)",
                "sum(answered)",
                "count_if(kind = 'added')",
                "count_if(kind = 'changed')",
                "sum(CASE WHEN kind = 'missing' THEN stored ELSE 0 END)",
                "count_if(kind IN ('outdated', 'repeated'))",
                "CASE WHEN min(millis) < min(CASE WHEN answered > 0 THEN millis END) THEN 1 ELSE 0 END")
            .map(sum -> "CAST(" + sum + " AS BIGINT)")
            .collect(joining(", "));
    return "SELECT " + sums + " FROM " + differences + " GROUP BY day";
  }

  public static Map.Entry<LocalDate, DayComparison> dayIn(List<Long> summary) {
    return Map.entry(
        LocalDate.ofEpochDay(summary.get(0)),
        new DayComparison(
            summary.get(1),
            summary.get(2),
            summary.get(3),
            summary.get(4),
            summary.get(5),
            summary.get(6),
            summary.get(7) == 1));
  }

  /** Returns the condition for the ids whose row in the answer is to be stored. */
  public static String toWrite(Map<LocalDate, DayStatus> verdicts) {
    return "(kind IN ('added', 'changed', 'repeated') AND %s)"
        .formatted(isAmong(verdicts, verdict -> true));
  }

  /** Returns the condition for the ids whose stored rows must go, and get no others. */
  public static String toRemove(Map<LocalDate, DayStatus> verdicts) {
    return "(kind = 'outdated' AND %s OR kind = 'missing' AND %s)"
        .formatted(isAmong(verdicts, verdict -> true), isAmong(verdicts, DayStatus.READ::equals));
  }

  private static String isAmong(Map<LocalDate, DayStatus> verdicts, Predicate<DayStatus> wanted) {
    List<String> days =
        verdicts.entrySet().stream()
            .filter(day -> wanted.test(day.getValue()))
            .map(day -> Long.toString(day.getKey().toEpochDay()))
            .toList();
    return days.isEmpty() ? "false" : "day IN (" + String.join(", ", days) + ")";
  }
}
