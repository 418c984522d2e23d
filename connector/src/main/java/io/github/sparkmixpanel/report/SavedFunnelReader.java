package io.github.sparkmixpanel.report;

import java.util.List;
import java.util.stream.Stream;

/** Reads a saved funnel: its steps for each date and segment. */
record SavedFunnelReader(Segmenting segmenting) implements ReplyReader {
  @Override
  public List<ResultColumn> columns() {
    return ResultColumn.concat(
        List.of(ResultType.DATE.named("date")), segmenting.columns(), FunnelSteps.COLUMNS);
  }

  @Override
  public Stream<Cells> rows(ReplyNode reply) {
    return reply.get("data").fields().stream()
        .flatMap(day -> steps(day).map(Cells.of(day.keyAsDate())::then));
  }

  @Override
  public boolean hitSegmentLimit(ReplyNode reply) {
    return reply.get("data").fields().stream().anyMatch(segmenting::fills);
  }

  @Override
  public String segmentAdvice() {
    return segmenting.advice();
  }

  private Stream<Cells> steps(ReplyNode day) {
    List<ReplyNode> lists = segmenting.isOn() ? day.segments() : List.of(day.get("steps"));
    return lists.stream()
        .flatMap(list -> FunnelSteps.byStep(list).map(segmenting.cells(list)::then));
  }
}
