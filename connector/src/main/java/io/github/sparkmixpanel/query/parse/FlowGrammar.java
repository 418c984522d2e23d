package io.github.sparkmixpanel.query.parse;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.query.CohortFilter;
import io.github.sparkmixpanel.query.FlowQuery;
import io.github.sparkmixpanel.query.FlowStep;
import io.github.sparkmixpanel.query.GroupBy;
import io.github.sparkmixpanel.query.Unit;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;
import java.util.Map;

/** The options of a flow, and the rules between them. */
public final class FlowGrammar implements ReportGrammar {
  private static final OptionType<Integer> STEPS =
      OptionTypes.integer(0, StepSyntax.MAX_FLOW_STEPS);

  private static final ConversionWindow WINDOW =
      new ConversionWindow(
          7, Map.of(Unit.DAY, 366, Unit.WEEK, 52, Unit.MONTH, 12, Unit.SESSION, 1));

  public static final QuerySetting<Integer> WINDOW_LENGTH = WINDOW.length();
  public static final QuerySetting<Unit> WINDOW_UNIT = WINDOW.unit();

  public static final QuerySetting<List<FlowStep>> EVENT =
      QuerySetting.list(
          "event",
          "event names, or JSON",
          StepSyntax::flowStep,
          StepSyntax::write,
          "The events that the flow is anchored on. Required.");

  public static final QuerySetting<Integer> FORWARD =
      QuerySetting.scalar("forward", STEPS, "How many steps to follow after each anchor.")
          .byDefault(3);

  public static final QuerySetting<Integer> REVERSE =
      QuerySetting.scalar("reverse", STEPS, "How many steps to follow before each anchor.")
          .byDefault(0);

  public static final QuerySetting<FlowQuery.CountType> COUNT_TYPE =
      QuerySetting.choice(
              "count_type", FlowQuery.CountType.class, "Count users, events or sessions.")
          .byDefault(FlowQuery.CountType.UNIQUE);

  public static final QuerySetting<Integer> CARDINALITY =
      QuerySetting.scalar(
              "cardinality", OptionTypes.integer(1, 50), "How many events to show a step.")
          .byDefault(3);

  public static final QuerySetting<Boolean> COLLAPSE_REPEATED =
      QuerySetting.scalar("collapse_repeated", OptionTypes.BOOLEAN, "Merge repeats of one event.")
          .byDefault(false);

  public static final QuerySetting<List<String>> HIDDEN_EVENTS =
      QuerySetting.names("hidden_events", "Events to leave out of the paths.");

  public static final QuerySetting<List<String>> EXCLUSIONS =
      QuerySetting.names("exclusions", "Events that take a user out of the flow.");

  public static final QuerySetting<List<GroupBy>> SEGMENTS =
      GroupBySyntax.setting("segments", "Breakdowns. Each adds a column at the end.");

  public static final QuerySetting<FlowQuery.Mode> MODE =
      QuerySetting.choice("mode", FlowQuery.Mode.class, "Each has its own columns.")
          .byDefault(FlowQuery.Mode.SANKEY);

  @Override
  public List<QuerySetting<?>> ownSettings() {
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
  public void check(QuerySettings settings, FaultCollector faults) {
    List<FlowStep> steps = settings.get(EVENT);
    OptionValue event = faults.valueOf(EVENT);
    event.require(!steps.isEmpty(), Code.TOO_FEW, "give at least one event");
    faults
        .valueOf(FORWARD)
        .require(
            steps.stream().anyMatch(step -> forward(step, settings) + reverse(step, settings) > 0),
            Code.CONFLICT,
            "forward and reverse are 0 for every step; raise one",
            event,
            faults.valueOf(REVERSE));
    WINDOW.check(settings, faults);
    if (settings.get(COUNT_TYPE) == FlowQuery.CountType.SESSION) {
      WINDOW.requireSessions(settings, faults, "count_type = session");
    }
    faults
        .valueOf(SharedGrammar.WHERE)
        .require(
            Lists.only(CohortFilter.class, settings.get(SharedGrammar.WHERE)).size() <= 1,
            Code.TOO_MANY,
            "a flow takes one cohort filter; join them in one inline cohort");
  }

  public static int forward(FlowStep step, QuerySettings settings) {
    return requireNonNullElse(step.forward(), settings.get(FORWARD));
  }

  public static int reverse(FlowStep step, QuerySettings settings) {
    return requireNonNullElse(step.reverse(), settings.get(REVERSE));
  }
}
