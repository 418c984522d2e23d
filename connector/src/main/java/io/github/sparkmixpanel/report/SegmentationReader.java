package io.github.sparkmixpanel.report;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Reads one event's count for each date and segment.
 *
 * @param timed whether the dates have a time of day
 */
record SegmentationReader(Segmenting segmenting, boolean timed) implements ReplyReader {
  @Override
  public List<ResultColumn> columns() {
    return ResultColumn.concat(
        List.of((timed ? ResultType.TIMESTAMP_NTZ : ResultType.DATE).named("date")),
        segmenting.columns(),
        List.of(ResultType.DOUBLE.named("count")));
  }

  @Override
  public Stream<Cells> rows(ReplyNode reply) {
    List<ReplyNode> segments = values(reply).segments();
    if (!segmenting.isOn() && segments.size() > 1) {
      throw values(reply).unexpected("expected one event but found " + segments.size());
    }
    return segments.stream().flatMap(this::points);
  }

  @Override
  public boolean hitSegmentLimit(ReplyNode reply) {
    return segmenting.fills(values(reply));
  }

  @Override
  public String segmentAdvice() {
    return segmenting.advice();
  }

  private Stream<Cells> points(ReplyNode segment) {
    return segment.fieldsToSort().stream()
        .sorted(Comparator.comparing(ReplyNode::key))
        .map(
            point ->
                Cells.of(timed ? point.keyAsTime().local() : point.keyAsDate())
                    .then(segmenting.cells(segment))
                    .and(point.doubleOrNull()));
  }

  private static ReplyNode values(ReplyNode reply) {
    return reply.get("data").get("values");
  }
}
