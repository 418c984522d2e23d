package io.github.sparkmixpanel.client.report;

import io.github.sparkmixpanel.client.table.ReplyNode;
import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.client.table.ResultType;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the steps of one funnel, in either of the layouts that Mixpanel has for them. */
final class FunnelSteps {
  static final String COUNT = "count";

  private static final List<String> MEASURES =
      List.of(COUNT, "step_conv_ratio", "overall_conv_ratio", "avg_time", "avg_time_from_start");
  private static final Pattern NUMBERED = Pattern.compile("(\\d{1,9})\\. (.*)", Pattern.DOTALL);

  static final List<ResultColumn> COLUMNS =
      ResultColumn.concat(
          List.of(ResultType.INT.named("step"), ResultType.STRING.named("event")),
          MEASURES.stream().map(ResultType.DOUBLE::named).toList());

  private record Step(int number, String event, String key) {
    static Step of(ReplyNode field) {
      Matcher match = NUMBERED.matcher(field.key());
      if (!match.matches()) {
        throw field.unexpected("the key should be a step such as \"1. Signup\"");
      }
      return new Step(Integer.parseInt(match.group(1)), match.group(2), field.key());
    }

    @Nullable Double valueIn(ReplyNode measure) {
      return measure.isAbsent() ? null : Totals.onlyIn(measure.get(key));
    }
  }

  private FunnelSteps() {}

  /** Reads an object of measures, each of which has a value for each step. */
  static Stream<RowValues> byMeasure(ReplyNode funnel) {
    if (funnel.fields().isEmpty()) {
      return Stream.empty();
    }
    return funnel.get(COUNT).fieldsToSort().stream()
        .map(Step::of)
        .sorted(Comparator.comparingInt(Step::number))
        .map(
            step -> row(step.number(), step.event(), measure -> step.valueIn(funnel.get(measure))));
  }

  /** Reads a list of steps, each of which has its measures. */
  static Stream<RowValues> byStep(ReplyNode list) {
    List<ReplyNode> steps = list.items();
    return IntStream.range(0, steps.size())
        .mapToObj(
            i -> {
              ReplyNode step = steps.get(i);
              return row(
                  i + 1,
                  CustomEvents.labelled(step.get("goal", "event").text(), step),
                  measure -> step.get(measure).doubleOrNull());
            });
  }

  private static RowValues row(
      int number, String event, Function<String, @Nullable Double> measures) {
    RowValues row = RowValues.of(number, event);
    for (String measure : MEASURES) {
      row = row.and(measures.apply(measure));
    }
    return row;
  }
}
