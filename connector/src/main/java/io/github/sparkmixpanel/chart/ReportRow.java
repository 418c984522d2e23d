package io.github.sparkmixpanel.chart;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A row of a report.
 *
 * @param segment the value of each breakdown
 * @param period empty unless the report has a time comparison
 * @param isUnfinished whether the row is of a date or a bucket that has not ended
 */
record ReportRow(
    List<String> columns,
    List<@Nullable Object> values,
    List<@Nullable Object> segment,
    String period,
    boolean isUnfinished) {

  /** Groups rows that agree on a key, in the order in which they come. */
  static Stream<List<ReportRow>> groups(List<ReportRow> rows, Function<ReportRow, Object> key) {
    return rows.stream().collect(groupingBy(key, LinkedHashMap::new, toList())).values().stream();
  }

  /** Puts first the group of rows that has the count furthest from 0. */
  static List<ReportRow> largestFirst(List<ReportRow> rows, Function<ReportRow, Object> key) {
    record Group(List<ReportRow> rows, double peak) {}
    return groups(rows, key)
        .map(group -> new Group(group, group.stream().mapToDouble(ReportRow::size).max().orElse(0)))
        .sorted(Comparator.comparingDouble(Group::peak).reversed())
        .flatMap(group -> group.rows().stream())
        .toList();
  }

  /** Joins the parts of a name, leaving out the empty ones. */
  static String name(String... parts) {
    return Stream.of(parts).filter(part -> !part.isEmpty()).collect(joining(" · "));
  }

  boolean has(String column) {
    return get(column) != null;
  }

  String text(String column) {
    return ReadableTable.text(get(column));
  }

  int position(String column) {
    return (int) amount(column).number();
  }

  Datum amount(String column) {
    return datum(column, Datum::amount);
  }

  Datum share(String column) {
    return datum(column, Datum::share);
  }

  /** Marks what the row measures, if that may still grow. */
  Datum marked(Datum value) {
    return isUnfinished && value.isDrawn() ? value.unfinished() : value;
  }

  /** Returns a key that is equal for the rows of one segment in one period. */
  Object slice() {
    return List.of(segment, period);
  }

  String sliceName() {
    return name(segmentName(), period);
  }

  /** Is empty if the report has no breakdown. */
  String segmentName() {
    return segment.stream()
        .map(value -> value == null ? "(no segment)" : value.toString())
        .map(text -> text.isBlank() ? "(empty)" : text)
        .collect(joining(" / "));
  }

  private double size() {
    return get("count") instanceof Number count && Double.isFinite(count.doubleValue())
        ? Math.abs(count.doubleValue())
        : 0;
  }

  private Datum datum(String column, DoubleFunction<Datum> style) {
    return get(column) instanceof Number number ? style.apply(number.doubleValue()) : Datum.MISSING;
  }

  private @Nullable Object get(String column) {
    return values.get(columns.indexOf(column));
  }
}
