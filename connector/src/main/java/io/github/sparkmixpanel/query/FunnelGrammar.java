package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.report.InlineReport;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;

/** The options of a funnel, and the rules between them. */
final class FunnelGrammar implements Grammar {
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

  static final Setting<Integer> WINDOW_LENGTH = WINDOW.length();
  static final Setting<Unit> WINDOW_UNIT = WINDOW.unit();

  static final Setting<List<FunnelStep>> STEPS =
      Setting.list(
          "steps",
          "event names, or JSON",
          StepSyntax::funnelStep,
          StepSyntax::write,
          "From 2 to 100 steps. Required.");

  static final Setting<FunnelQuery.Order> ORDER =
      Setting.choice("order", FunnelQuery.Order.class, "`loose` wants the steps in order.")
          .byDefault(FunnelQuery.Order.LOOSE);

  static final Setting<FunnelQuery.Measure> MATH =
      Setting.choice("math", FunnelQuery.Measure.class, "What to measure.")
          .byDefault(FunnelQuery.Measure.CONVERSION_RATE_UNIQUE);

  static final Setting<String> MATH_PROPERTY =
      Setting.name("math_property", "The number property that `math` is computed from.");

  static final Setting<List<Exclusion>> EXCLUSIONS =
      Setting.list(
          "exclusions",
          "event names, or JSON",
          StepSyntax::exclusion,
          StepSyntax::write,
          "Events that take a user out of the funnel.");

  static final Setting<List<HoldingConstant>> HOLDING_CONSTANT =
      Setting.list(
          "holding_constant",
          "property names, or JSON",
          StepSyntax::holdingConstant,
          StepSyntax::write,
          "Up to 3 properties that must be the same in every step.");

  static final Setting<FunnelQuery.Mode> MODE =
      Setting.choice("mode", FunnelQuery.Mode.class, "`trends` adds a `date` column.")
          .byDefault(FunnelQuery.Mode.STEPS);

  static final Setting<FunnelQuery.Reentry> REENTRY_MODE =
      Setting.choice("reentry_mode", FunnelQuery.Reentry.class, "When a user may enter again.");

  @Override
  public List<Setting<?>> ownSettings() {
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
        REENTRY_MODE);
  }

  @Override
  public void check(Settings settings, Reading reading) {
    int steps = settings.get(STEPS).size();
    Node stepList = reading.node(STEPS);
    stepList.require(steps >= 2, Code.TOO_FEW, "give at least 2 steps");
    stepList.require(steps <= MAX_STEPS, Code.TOO_MANY, "give at most " + MAX_STEPS + " steps");
    reading
        .node(HOLDING_CONSTANT)
        .require(
            settings.get(HOLDING_CONSTANT).size() <= MAX_HELD_CONSTANT,
            Code.TOO_MANY,
            "give at most " + MAX_HELD_CONSTANT + " properties");
    if (stepList.isSound()) {
      reading.node(EXCLUSIONS).split().forEach(exclusion -> checkExclusion(exclusion, steps));
    }
    WINDOW.check(settings, reading);
    if (reading.node(MATH).isSound()) {
      checkMath(settings, reading);
    }
  }

  @Override
  public InlineReport report(Settings settings, LocalDate today) {
    return FunnelWire.report(settings, today);
  }

  private static void checkExclusion(Node node, int steps) {
    Exclusion exclusion = StepSyntax.exclusion(node);
    Node from = node.get("from_step");
    Node to = node.get("to_step");
    String fix = "the steps are counted from 0 to " + (steps - 1);
    from.require(exclusion.fromStep() < steps, Code.INVALID_VALUE, fix);
    Integer toStep = exclusion.toStep();
    if (toStep != null) {
      to.require(toStep < steps, Code.INVALID_VALUE, fix);
      to.require(toStep > exclusion.fromStep(), Code.CONFLICT, "keep it above from_step", from);
    }
  }

  private static void checkMath(Settings settings, Reading reading) {
    FunnelQuery.Measure math = settings.get(MATH);
    String withMath = "math = " + Spelling.of(math);
    Node property = reading.node(MATH_PROPERTY);
    MetricSyntax.requireFor(property, math.needsProperty(), withMath);
    property.require(
        math.takesProperty() || !property.isPresent(), Code.CONFLICT, withMath + " takes none");
    if (math == FunnelQuery.Measure.CONVERSION_RATE_SESSION) {
      WINDOW.requireSessions(settings, reading, withMath);
    } else if (settings.get(WINDOW_UNIT) == Unit.SESSION) {
      reading
          .node(WINDOW_LENGTH)
          .require(
              settings.get(WINDOW_LENGTH) == 1,
              Code.CONFLICT,
              "with conversion_window_unit = session and " + withMath + ", set it to 1");
    }
  }
}
