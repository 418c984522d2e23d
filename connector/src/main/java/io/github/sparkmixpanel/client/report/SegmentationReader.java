package io.github.sparkmixpanel.client.report;

import io.github.sparkmixpanel.client.table.ReplyNode;
import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.client.table.ResultType;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Reads one event's count for each date and segment.
 *
 * @param timed whether the dates have a time of day
 */
record SegmentationReader(OlderBreakdown breakdown, boolean timed) implements ReplyReader {
  @Override
  public List<ResultColumn> columns() {
    return ResultColumn.concat(
        List.of((timed ? ResultType.TIMESTAMP_NTZ : ResultType.DATE).named("date")),
        breakdown.columns(),
        List.of(ResultType.DOUBLE.named("count")));
  }

  @Override
  public Stream<RowValues> rows(ReplyNode reply) {
    List<ReplyNode> segments = values(reply).segments();
    if (!breakdown.isOn() && segments.size() > 1) {
      throw values(reply).unexpected("expected one event but found " + segments.size());
    }
    return segments.stream().flatMap(this::points);
  }

  @Override
  public boolean hitSegmentLimit(ReplyNode reply) {
    return breakdown.fills(values(reply));
  }

  @Override
  public String segmentAdvice() {
    return breakdown.advice();
  }

  private Stream<RowValues> points(ReplyNode segment) {
    return segment.fieldsToSort().stream()
        .sorted(Comparator.comparing(ReplyNode::key))
        .map(
            point ->
                RowValues.of(timed ? point.keyAsTime().local() : point.keyAsDate())
                    .then(breakdown.cells(segment))
                    .and(point.doubleOrNull()));
  }

  private static ReplyNode values(ReplyNode reply) {
    return reply.get("data").get("values");
  }
}
