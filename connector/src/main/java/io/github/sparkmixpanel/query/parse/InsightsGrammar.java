package io.github.sparkmixpanel.query.parse;

import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.query.BareEvent;
import io.github.sparkmixpanel.query.EventMetric;
import io.github.sparkmixpanel.query.Filters;
import io.github.sparkmixpanel.query.Formula;
import io.github.sparkmixpanel.query.InsightsQuery;
import io.github.sparkmixpanel.query.MathType;
import io.github.sparkmixpanel.query.Measurement;
import io.github.sparkmixpanel.query.Metric;
import io.github.sparkmixpanel.query.PerUser;
import io.github.sparkmixpanel.query.Property;
import io.github.sparkmixpanel.support.Lists;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The options of an Insights report, and the rules between them. */
public final class InsightsGrammar implements ReportGrammar {
  public static final QuerySetting<List<Metric>> EVENTS =
      QuerySetting.list(
          "events",
          "event names, or JSON",
          MetricSyntax::read,
          MetricSyntax::write,
          "The metrics. Required.");

  public static final QuerySetting<MathType> MATH =
      QuerySetting.choice(
              "math", MathType.class, "What to measure, for events given by name alone.")
          .byDefault(MathType.TOTAL);

  public static final QuerySetting<String> MATH_PROPERTY =
      QuerySetting.name("math_property", "The property that `math` is computed from.");

  public static final QuerySetting<PerUser> PER_USER =
      QuerySetting.choice("per_user", PerUser.class, "Reduce each user's values to one first.");

  public static final QuerySetting<BigDecimal> PERCENTILE_VALUE =
      QuerySetting.of(
          "percentile_value",
          "a number from 0 to 100",
          MetricSyntax::percentile,
          BigDecimal::toString,
          "For `math = percentile`.");

  public static final QuerySetting<String> FORMULA =
      QuerySetting.of(
          "formula",
          "a formula such as B / A",
          OptionValue::name,
          Function.identity(),
          "Show this in place of the metrics, of which `A` is the first.");

  public static final QuerySetting<String> FORMULA_LABEL =
      QuerySetting.of(
          "formula_label", "text", OptionValue::name, Function.identity(), "The formula's name.");

  public static final QuerySetting<Integer> ROLLING =
      QuerySetting.scalar(
          "rolling", OptionTypes.integer(1, 365), "A rolling window of so many units.");

  public static final QuerySetting<Boolean> CUMULATIVE =
      QuerySetting.scalar("cumulative", OptionTypes.BOOLEAN, "Show running totals.")
          .byDefault(false);

  public static final QuerySetting<InsightsQuery.Mode> MODE =
      QuerySetting.choice("mode", InsightsQuery.Mode.class, "`total` has no `date` column.")
          .byDefault(InsightsQuery.Mode.TIMESERIES);

  @Override
  public List<QuerySetting<?>> ownSettings() {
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
  public void check(QuerySettings settings, FaultCollector faults) {
    List<Metric> metrics = settings.get(EVENTS);
    if (metrics.stream().anyMatch(BareEvent.class::isInstance)) {
      MetricSyntax.check(
          settings.get(MATH),
          faults.valueOf(MATH),
          faults.valueOf(MATH_PROPERTY),
          faults.valueOf(PER_USER),
          faults.valueOf(PERCENTILE_VALUE));
    }
    OptionValue rolling = faults.valueOf(ROLLING);
    rolling.require(
        !(rolling.isPresent() && settings.get(CUMULATIVE)),
        Code.CONFLICT,
        "it conflicts with cumulative; keep one");
    checkFormulas(metrics, faults);
    faults.valueOf(EVENTS).require(!metrics.isEmpty(), Code.TOO_FEW, "give at least one event");
  }

  /** Gives an event that is only a name the query's own measurement. */
  public static EventMetric measured(BareEvent bare, QuerySettings settings) {
    Measurement shared =
        new Measurement(
            settings.get(MATH),
            settings.find(MATH_PROPERTY).map(Property::named).orElse(null),
            settings.orNull(PER_USER),
            settings.orNull(PERCENTILE_VALUE));
    return new EventMetric(bare.event(), shared, Filters.NONE, null);
  }

  /** Returns the option's formula, or else those among the events. */
  public static List<Formula> formulas(QuerySettings settings) {
    return settings
        .find(FORMULA)
        .map(text -> List.of(new Formula(text, settings.orNull(FORMULA_LABEL))))
        .orElseGet(() -> Lists.only(Formula.class, settings.get(EVENTS)));
  }

  private static void checkFormulas(List<Metric> metrics, FaultCollector faults) {
    int inList = Lists.only(Formula.class, metrics).size();
    OptionValue option = faults.valueOf(FORMULA);
    MetricSyntax.requireFor(option, faults.valueOf(FORMULA_LABEL).isPresent(), "formula_label");
    option.require(
        !option.isPresent() || inList == 0,
        Code.CONFLICT,
        "events holds a formula too; put them all there");
    OptionValue events = faults.valueOf(EVENTS);
    Stream.concat(Stream.of(option), events.split().stream().map(item -> item.get("formula")))
        .filter(formula -> formula.isPresent() && events.isSound())
        .forEach(formula -> checkFormula(formula, metrics.size() - inList));
  }

  private static void checkFormula(OptionValue formula, int metrics) {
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
