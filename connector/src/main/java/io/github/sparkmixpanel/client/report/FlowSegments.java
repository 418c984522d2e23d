package io.github.sparkmixpanel.client.report;

import static io.github.sparkmixpanel.client.table.ResultType.STRING;
import static io.github.sparkmixpanel.client.table.ResultType.STRING_ARRAY;

import io.github.sparkmixpanel.client.table.ReplyNode;
import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.option.DistinctNames;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The columns that say which segment a flow's row belongs to. They come after all others. */
sealed interface FlowSegments {
  List<ResultColumn> columnsAfter(List<ResultColumn> others);

  /** Reads the {@code segments} of a path, tree or node: a label and a value for each breakdown. */
  RowValues cells(List<ReplyNode> segments);

  /** No columns. The advice says how to get them. */
  record Hidden(String advice) implements FlowSegments {
    @Override
    public List<ResultColumn> columnsAfter(List<ResultColumn> others) {
      return List.of();
    }

    @Override
    public RowValues cells(List<ReplyNode> segments) {
      return RowValues.NONE;
    }
  }

  /** A column for each breakdown of an inline flow. */
  record Named(List<String> breakdowns) implements FlowSegments {
    @Override
    public List<ResultColumn> columnsAfter(List<ResultColumn> others) {
      List<String> taken = others.stream().map(ResultColumn::name).toList();
      return DistinctNames.of(breakdowns, taken).stream().map(STRING::named).toList();
    }

    /** Goes by label if the labels are the breakdowns' names, and otherwise by position. */
    @Override
    public RowValues cells(List<ReplyNode> segments) {
      List<@Nullable String> labels = labels(segments);
      boolean byLabel =
          labels.stream().allMatch(label -> label != null && breakdowns.contains(label))
              && labels.stream().distinct().count() == labels.size();
      if (!byLabel && segments.size() != breakdowns.size()) {
        throw segments
            .get(0)
            .unexpected(
                "expected %s segments but found %s".formatted(breakdowns.size(), segments.size()));
      }
      return RowValues.of(
          IntStream.range(0, breakdowns.size())
              .map(i -> byLabel ? labels.indexOf(breakdowns.get(i)) : i)
              .<@Nullable String>mapToObj(i -> i < 0 ? null : valueOf(segments.get(i)))
              .toArray());
    }
  }

  /** Two arrays, for a saved flow, whose breakdowns are unknown until the reply comes. */
  record Listed() implements FlowSegments {
    @Override
    public List<ResultColumn> columnsAfter(List<ResultColumn> others) {
      return List.of(STRING_ARRAY.named("breakdowns"), STRING_ARRAY.named("segments"));
    }

    @Override
    public RowValues cells(List<ReplyNode> segments) {
      return RowValues.of(
          labels(segments),
          segments.stream().<@Nullable String>map(FlowSegments::valueOf).toList());
    }
  }

  /** Returns the segments that a path, tree or node carries. */
  static List<ReplyNode> of(ReplyNode holder) {
    return holder.get("segments").itemsIfAny();
  }

  /** Returns whether it is the total over a breakdown, which would make a sum count twice. */
  static boolean isOverall(ReplyNode holder) {
    return of(holder).stream().anyMatch(segment -> ReplyNode.OVERALL.equals(valueOf(segment)));
  }

  private static List<@Nullable String> labels(List<ReplyNode> segments) {
    return segments.stream()
        .<@Nullable String>map(segment -> segment.json().path("label").asString(null))
        .toList();
  }

  /** A segment in any other form than a label and a value is kept as its JSON. */
  private static @Nullable String valueOf(ReplyNode segment) {
    ReplyNode value = segment.json().has("value") ? segment.get("value") : segment;
    if (value.isAbsent()) {
      return null;
    }
    return value.json().isString() ? value.text() : value.json().toString();
  }
}
