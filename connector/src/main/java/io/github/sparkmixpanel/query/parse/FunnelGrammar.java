package io.github.sparkmixpanel.query.parse;

import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.Attribution;
import io.github.sparkmixpanel.query.Exclusion;
import io.github.sparkmixpanel.query.FunnelQuery;
import io.github.sparkmixpanel.query.FunnelStep;
import io.github.sparkmixpanel.query.HoldingConstant;
import io.github.sparkmixpanel.query.Unit;
import java.util.List;
import java.util.Map;

/** The options of a funnel, and the rules between them. */
public final class FunnelGrammar implements ReportGrammar {
  private static final int MAX_STEPS = 100;
  private static final int MAX_HELD_CONSTANT = 3;

  private static final ConversionWindow WINDOW =
      new ConversionWindow(
          14,
          Map.of(
              Unit.SECOND, 31_708_800,
              Unit.MINUTE, 528_480,
              Unit.HOUR, 8808,
              Unit.DAY, 367,
              Unit.WEEK, 52,
              Unit.MONTH, 12,
              Unit.SESSION, 12));

  public static final QuerySetting<Integer> WINDOW_LENGTH = WINDOW.length();
  public static final QuerySetting<Unit> WINDOW_UNIT = WINDOW.unit();

  public static final QuerySetting<List<FunnelStep>> STEPS =
      QuerySetting.list(
          "steps",
          "event names, or JSON",
          StepSyntax::funnelStep,
          StepSyntax::write,
          "From 2 to 100 steps. Required.");

  public static final QuerySetting<FunnelQuery.Order> ORDER =
      QuerySetting.choice("order", FunnelQuery.Order.class, "`loose` wants the steps in order.")
          .byDefault(FunnelQuery.Order.LOOSE);

  public static final QuerySetting<FunnelQuery.Measure> MATH =
      QuerySetting.choice("math", FunnelQuery.Measure.class, "What to measure.")
          .byDefault(FunnelQuery.Measure.CONVERSION_RATE_UNIQUE);

  public static final QuerySetting<String> MATH_PROPERTY =
      QuerySetting.name("math_property", "The number property that `math` is computed from.");

  public static final QuerySetting<List<Exclusion>> EXCLUSIONS =
      QuerySetting.list(
          "exclusions",
          "event names, or JSON",
          StepSyntax::exclusion,
          StepSyntax::write,
          "Events that take a user out of the funnel.");

  public static final QuerySetting<List<HoldingConstant>> HOLDING_CONSTANT =
      QuerySetting.list(
          "holding_constant",
          "property names, or JSON",
          StepSyntax::holdingConstant,
          StepSyntax::write,
          "Up to 3 properties that must be the same in every step.");

  public static final QuerySetting<FunnelQuery.Mode> MODE =
      QuerySetting.choice("mode", FunnelQuery.Mode.class, "`trends` adds a `date` column.")
          .byDefault(FunnelQuery.Mode.STEPS);

  public static final QuerySetting<FunnelQuery.Reentry> REENTRY_MODE =
      QuerySetting.choice(
          "reentry_mode", FunnelQuery.Reentry.class, "When a user may enter again.");

  public static final QuerySetting<Attribution> ATTRIBUTION =
      QuerySetting.scalar(
          "attribution",
          Attribution.TYPE,
          "Which step's value `group_by` and `where` see; by default the first that is set. It needs Spark's engine.");

  @Override
  public List<QuerySetting<?>> ownSettings() {
    return List.of(
        STEPS,
        WINDOW_LENGTH,
        WINDOW_UNIT,
        ORDER,
        MATH,
        MATH_PROPERTY,
        EXCLUSIONS,
        HOLDING_CONSTANT,
        MODE,
        REENTRY_MODE,
        ATTRIBUTION,
        EngineGrammar.DETAIL);
  }

  @Override
  public void check(QuerySettings settings, FaultCollector faults) {
    int steps = settings.get(STEPS).size();
    OptionValue stepList = faults.valueOf(STEPS);
    stepList.require(steps >= 2, Code.TOO_FEW, "give at least 2 steps");
    stepList.require(steps <= MAX_STEPS, Code.TOO_MANY, "give at most " + MAX_STEPS + " steps");
    faults
        .valueOf(HOLDING_CONSTANT)
        .require(
            settings.get(HOLDING_CONSTANT).size() <= MAX_HELD_CONSTANT,
            Code.TOO_MANY,
            "give at most " + MAX_HELD_CONSTANT + " properties");
    if (stepList.isSound()) {
      faults.valueOf(EXCLUSIONS).split().forEach(exclusion -> checkExclusion(exclusion, steps));
    }
    faults
        .valueOf(ATTRIBUTION)
        .require(
            settings
                .find(ATTRIBUTION)
                .filter(
                    given ->
                        given.kind() == Attribution.Kind.STEP
                            && (given.step() < 1 || given.step() > steps))
                .isEmpty(),
            Code.INVALID_VALUE,
            "the steps are counted from 1 to " + steps,
            stepList);
    WINDOW.check(settings, faults);
    if (faults.valueOf(MATH).isSound()) {
      checkMath(settings, faults);
    }
  }

  private static void checkExclusion(OptionValue value, int steps) {
    Exclusion exclusion = StepSyntax.exclusion(value);
    OptionValue from = value.get("from_step");
    OptionValue to = value.get("to_step");
    String fix = "the steps are counted from 0 to " + (steps - 1);
    from.require(exclusion.fromStep() < steps, Code.INVALID_VALUE, fix);
    Integer toStep = exclusion.toStep();
    if (toStep != null) {
      to.require(toStep < steps, Code.INVALID_VALUE, fix);
      to.require(toStep > exclusion.fromStep(), Code.CONFLICT, "keep it above from_step", from);
    }
  }

  private static void checkMath(QuerySettings settings, FaultCollector faults) {
    FunnelQuery.Measure math = settings.get(MATH);
    String withMath = "math = " + Spelling.of(math);
    OptionValue property = faults.valueOf(MATH_PROPERTY);
    MetricSyntax.requireFor(property, math.needsProperty(), withMath);
    property.require(
        math.takesProperty() || !property.isPresent(), Code.CONFLICT, withMath + " takes none");
    if (math == FunnelQuery.Measure.CONVERSION_RATE_SESSION) {
      WINDOW.requireSessions(settings, faults, withMath);
    } else if (settings.get(WINDOW_UNIT) == Unit.SESSION) {
      faults
          .valueOf(WINDOW_LENGTH)
          .require(
              settings.get(WINDOW_LENGTH) == 1,
              Code.CONFLICT,
              "with conversion_window_unit = session and " + withMath + ", set it to 1");
    }
  }
}
