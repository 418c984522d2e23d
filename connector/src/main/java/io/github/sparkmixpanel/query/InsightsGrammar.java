package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.report.InlineReport;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The options of an Insights report, and the rules between them. */
final class InsightsGrammar implements Grammar {
  static final Setting<List<Metric>> EVENTS =
      Setting.list(
          "events",
          "event names, or JSON",
          MetricSyntax::read,
          MetricSyntax::write,
          "The metrics. Required.");

  static final Setting<MathType> MATH =
      Setting.choice("math", MathType.class, "What to measure, for events given by name alone.")
          .byDefault(MathType.TOTAL);

  static final Setting<String> MATH_PROPERTY =
      Setting.name("math_property", "The property that `math` is computed from.");

  static final Setting<PerUser> PER_USER =
      Setting.choice("per_user", PerUser.class, "Reduce each user's values to one first.");

  static final Setting<BigDecimal> PERCENTILE_VALUE =
      Setting.of(
          "percentile_value",
          "a number from 0 to 100",
          MetricSyntax::percentile,
          BigDecimal::toString,
          "For `math = percentile`.");

  static final Setting<String> FORMULA =
      Setting.of(
          "formula",
          "a formula such as B / A",
          Node::name,
          Function.identity(),
          "Show this in place of the metrics, of which `A` is the first.");

  static final Setting<String> FORMULA_LABEL =
      Setting.of("formula_label", "text", Node::name, Function.identity(), "The formula's name.");

  static final Setting<Integer> ROLLING =
      Setting.scalar("rolling", OptionTypes.integer(1, 365), "A rolling window of so many units.");

  static final Setting<Boolean> CUMULATIVE =
      Setting.scalar("cumulative", OptionTypes.BOOLEAN, "Show running totals.").byDefault(false);

  static final Setting<InsightsQuery.Mode> MODE =
      Setting.choice("mode", InsightsQuery.Mode.class, "`total` has no `date` column.")
          .byDefault(InsightsQuery.Mode.TIMESERIES);

  @Override
  public List<Setting<?>> ownSettings() {
    return List.of(
        EVENTS,
        MATH,
        MATH_PROPERTY,
        PER_USER,
        PERCENTILE_VALUE,
        FORMULA,
        FORMULA_LABEL,
        ROLLING,
        CUMULATIVE,
        MODE);
  }

  @Override
  public void check(Settings settings, Reading reading) {
    List<Metric> metrics = settings.get(EVENTS);
    if (metrics.stream().anyMatch(BareEvent.class::isInstance)) {
      MetricSyntax.check(
          settings.get(MATH),
          reading.node(MATH),
          reading.node(MATH_PROPERTY),
          reading.node(PER_USER),
          reading.node(PERCENTILE_VALUE));
    }
    Node rolling = reading.node(ROLLING);
    rolling.require(
        !(rolling.isPresent() && settings.get(CUMULATIVE)),
        Code.CONFLICT,
        "it conflicts with cumulative; keep one");
    checkFormulas(metrics, reading);
    reading.node(EVENTS).require(!metrics.isEmpty(), Code.TOO_FEW, "give at least one event");
  }

  @Override
  public InlineReport report(Settings settings, LocalDate today) {
    return InsightsWire.report(settings, today);
  }

  private static void checkFormulas(List<Metric> metrics, Reading reading) {
    int inList = Lists.only(Formula.class, metrics).size();
    Node option = reading.node(FORMULA);
    MetricSyntax.requireFor(option, reading.node(FORMULA_LABEL).isPresent(), "formula_label");
    option.require(
        !option.isPresent() || inList == 0,
        Code.CONFLICT,
        "events holds a formula too; put them all there");
    Node events = reading.node(EVENTS);
    Stream.concat(Stream.of(option), events.split().stream().map(item -> item.get("formula")))
        .filter(formula -> formula.isPresent() && events.isSound())
        .forEach(formula -> checkFormula(formula, metrics.size() - inList));
  }

  private static void checkFormula(Node formula, int metrics) {
    formula.require(metrics >= 2, Code.TOO_FEW, "a formula needs at least two metrics in events");
    int highest = formula.name().chars().filter(c -> c >= 'A' && c <= 'Z').max().orElse(0);
    formula.require(
        highest > 0, Code.INVALID_VALUE, "refer to the metrics by capitals: A is the first");
    formula.require(
        highest < 'A' + metrics,
        Code.INVALID_VALUE,
        (char) highest + " stands for no metric, as events has only " + metrics);
  }
}
