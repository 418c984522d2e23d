package io.github.sparkmixpanel.client.report;

import io.github.sparkmixpanel.client.table.ReplyNode;
import io.github.sparkmixpanel.support.json.IsoTime;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One date of a retention report or of a funnel's trend, in one combination of segments. Mixpanel
 * nests the dates either above the segments or below them.
 *
 * @param date the field whose key is the date
 */
record DatedSeries(Series series, ReplyNode date) {
  static Stream<DatedSeries> allIn(ReplyNode series, int breakdowns) {
    return series.fields().stream().flatMap(metric -> of(metric, breakdowns));
  }

  static Stream<DatedSeries> of(ReplyNode metric, int breakdowns) {
    int above = dateLevel(metric, breakdowns);
    return Series.of(metric)
        .split(above)
        .flatMap(
            outer ->
                RetentionCohorts.in(outer.data())
                    .flatMap(
                        date ->
                            new Series(outer.name(), outer.segments(), date)
                                .split(breakdowns - above)
                                .map(inner -> new DatedSeries(inner, date))));
  }

  /**
   * A segment's name may look like a date, so a level counts as the dates only when the others are
   * ruled out.
   */
  private static int dateLevel(ReplyNode metric, int last) {
    List<Integer> possible =
        IntStream.rangeClosed(0, last)
            .filter(level -> last == 0 || allKeys(metric, level, DatedSeries::isDateOrAverage))
            .boxed()
            .toList();
    if (possible.size() == 1) {
      return possible.get(0);
    }
    // If no level holds dates, the read fails at the first bad key. If there are no keys, it is
    // empty.
    if (possible.isEmpty() || allKeys(metric, last, key -> false)) {
      return last;
    }
    List<Integer> averaged =
        possible.stream().filter(level -> !allKeys(metric, level, DatedSeries::isDate)).toList();
    if (averaged.size() == 1) {
      return averaged.get(0);
    }
    // Dates that stand above their segments have an offset from UTC.
    if (possible.stream()
        .filter(level -> allKeys(metric, level, DatedSeries::hasOffset))
        .toList()
        .equals(List.of(last))) {
      return last;
    }
    throw metric.unexpected(
        "the segments look like dates and cannot be told from the report's own dates;"
            + " break it down by another property");
  }

  private static boolean allKeys(ReplyNode node, int level, Predicate<String> test) {
    if (level == 0) {
      return node.fields().stream().map(ReplyNode::key).allMatch(test);
    }
    return node.segments().stream()
        .filter(field -> field.json().isObject() && !field.key().equals(RetentionCohorts.AVERAGE))
        .allMatch(field -> allKeys(field, level - 1, test));
  }

  /** The total of a level of segments, {@code $overall}, rules that level out. */
  private static boolean isDateOrAverage(String key) {
    return key.equals(RetentionCohorts.AVERAGE) || isDate(key);
  }

  private static boolean isDate(String key) {
    return IsoTime.parse(key).isPresent();
  }

  private static boolean hasOffset(String key) {
    return IsoTime.parse(key).filter(IsoTime::hasOffset).isPresent();
  }
}
