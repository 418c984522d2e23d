package io.github.sparkmixpanel.query;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.report.InlineReport;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;

/** The options of a flow, and the rules between them. */
final class FlowGrammar implements Grammar {
  private static final OptionType<Integer> STEPS =
      OptionTypes.integer(0, StepSyntax.MAX_FLOW_STEPS);

  private static final ConversionWindow WINDOW =
      new ConversionWindow(
          7, Map.of(Unit.DAY, 366, Unit.WEEK, 52, Unit.MONTH, 12, Unit.SESSION, 1));

  static final Setting<Integer> WINDOW_LENGTH = WINDOW.length();
  static final Setting<Unit> WINDOW_UNIT = WINDOW.unit();

  static final Setting<List<FlowStep>> EVENT =
      Setting.list(
          "event",
          "event names, or JSON",
          StepSyntax::flowStep,
          StepSyntax::write,
          "The events that the flow is anchored on. Required.");

  static final Setting<Integer> FORWARD =
      Setting.scalar("forward", STEPS, "How many steps to follow after each anchor.").byDefault(3);

  static final Setting<Integer> REVERSE =
      Setting.scalar("reverse", STEPS, "How many steps to follow before each anchor.").byDefault(0);

  static final Setting<FlowQuery.CountType> COUNT_TYPE =
      Setting.choice("count_type", FlowQuery.CountType.class, "Count users, events or sessions.")
          .byDefault(FlowQuery.CountType.UNIQUE);

  static final Setting<Integer> CARDINALITY =
      Setting.scalar("cardinality", OptionTypes.integer(1, 50), "How many events to show a step.")
          .byDefault(3);

  static final Setting<Boolean> COLLAPSE_REPEATED =
      Setting.scalar("collapse_repeated", OptionTypes.BOOLEAN, "Merge repeats of one event.")
          .byDefault(false);

  static final Setting<List<String>> HIDDEN_EVENTS =
      Setting.names("hidden_events", "Events to leave out of the paths.");

  static final Setting<List<String>> EXCLUSIONS =
      Setting.names("exclusions", "Events that take a user out of the flow.");

  static final Setting<List<GroupBy>> SEGMENTS =
      GroupBySyntax.setting("segments", "Breakdowns. Each adds a column at the end.");

  static final Setting<FlowQuery.Mode> MODE =
      Setting.choice("mode", FlowQuery.Mode.class, "Each has its own columns.")
          .byDefault(FlowQuery.Mode.SANKEY);

  @Override
  public List<Setting<?>> ownSettings() {
    return List.of(
        EVENT,
        FORWARD,
        REVERSE,
        WINDOW_LENGTH,
        WINDOW_UNIT,
        COUNT_TYPE,
        CARDINALITY,
        COLLAPSE_REPEATED,
        HIDDEN_EVENTS,
        EXCLUSIONS,
        SEGMENTS,
        MODE);
  }

  @Override
  public void check(Settings settings, Reading reading) {
    List<FlowStep> steps = settings.get(EVENT);
    Node event = reading.node(EVENT);
    event.require(!steps.isEmpty(), Code.TOO_FEW, "give at least one event");
    reading
        .node(FORWARD)
        .require(
            steps.stream().anyMatch(step -> forward(step, settings) + reverse(step, settings) > 0),
            Code.CONFLICT,
            "forward and reverse are 0 for every step; raise one",
            event,
            reading.node(REVERSE));
    WINDOW.check(settings, reading);
    if (settings.get(COUNT_TYPE) == FlowQuery.CountType.SESSION) {
      WINDOW.requireSessions(settings, reading, "count_type = session");
    }
    reading
        .node(SharedGrammar.WHERE)
        .require(
            Lists.only(CohortFilter.class, settings.get(SharedGrammar.WHERE)).size() <= 1,
            Code.TOO_MANY,
            "a flow takes one cohort filter; join them in one inline cohort");
  }

  @Override
  public InlineReport report(Settings settings, LocalDate today) {
    return FlowWire.report(settings, today);
  }

  static int forward(FlowStep step, Settings settings) {
    return requireNonNullElse(step.forward(), settings.get(FORWARD));
  }

  static int reverse(FlowStep step, Settings settings) {
    return requireNonNullElse(step.reverse(), settings.get(REVERSE));
  }
}
