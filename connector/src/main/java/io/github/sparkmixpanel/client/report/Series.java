package io.github.sparkmixpanel.client.report;

import io.github.sparkmixpanel.client.table.ReplyNode;
import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.client.table.ResultType;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The numbers of one metric for one combination of segments.
 *
 * @param segments a value for each breakdown, outermost first
 */
record Series(String name, List<String> segments, ReplyNode data) {
  static final ResultColumn PERIOD = ResultType.STRING.named("period");

  /** Descends one level for each breakdown: a segment's name says nothing about what it holds. */
  static Stream<Series> allIn(ReplyNode series, int breakdowns) {
    return series.fields().stream().flatMap(metric -> of(metric).split(breakdowns));
  }

  static Series of(ReplyNode metric) {
    return new Series(metric.key(), List.of(), metric);
  }

  /** Reads both halves of a time comparison, and ends each row with its period. */
  static Stream<RowValues> ofBothPeriods(
      ReplyNode reply, Function<ReplyNode, Stream<RowValues>> reader) {
    return Stream.concat(
        reader.apply(reply.get("series")).map(row -> row.and("current")),
        reader.apply(reply.get("time_comparison").get("series")).map(row -> row.and("comparison")));
  }

  Stream<Series> split(int levels) {
    if (levels == 0) {
      return Stream.of(this);
    }
    return data.segments().stream().flatMap(segment -> within(segment).split(levels - 1));
  }

  private Series within(ReplyNode segment) {
    return new Series(
        name, Stream.concat(segments.stream(), Stream.of(segment.key())).toList(), segment);
  }
}
