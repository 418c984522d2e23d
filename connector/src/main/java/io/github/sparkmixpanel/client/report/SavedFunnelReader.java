package io.github.sparkmixpanel.client.report;

import io.github.sparkmixpanel.client.table.ReplyNode;
import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.client.table.ResultType;
import java.util.List;
import java.util.stream.Stream;

/** Reads a saved funnel: its steps for each date and segment. */
record SavedFunnelReader(OlderBreakdown breakdown) implements ReplyReader {
  @Override
  public List<ResultColumn> columns() {
    return ResultColumn.concat(
        List.of(ResultType.DATE.named("date")), breakdown.columns(), FunnelSteps.COLUMNS);
  }

  @Override
  public Stream<RowValues> rows(ReplyNode reply) {
    return reply.get("data").fields().stream()
        .flatMap(day -> steps(day).map(RowValues.of(day.keyAsDate())::then));
  }

  @Override
  public boolean hitSegmentLimit(ReplyNode reply) {
    return reply.get("data").fields().stream().anyMatch(breakdown::fills);
  }

  @Override
  public String segmentAdvice() {
    return breakdown.advice();
  }

  private Stream<RowValues> steps(ReplyNode day) {
    List<ReplyNode> lists = breakdown.isOn() ? day.segments() : List.of(day.get("steps"));
    return lists.stream()
        .flatMap(list -> FunnelSteps.byStep(list).map(breakdown.cells(list)::then));
  }
}
