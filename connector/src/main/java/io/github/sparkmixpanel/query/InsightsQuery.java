package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.query.parse.InsightsGrammar;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;

/**
 * Metrics over time or in total.
 *
 * <pre>{@code
 * InsightsQuery.of("Login").math(MathType.DAU).groupBy("platform").last(90)
 * }</pre>
 */
public final class InsightsQuery extends ChartQuery<InsightsQuery> {
  /** The shape of the result. */
  public enum Mode {
    TIMESERIES,
    TOTAL,
    TABLE
  }

  InsightsQuery(QuerySettings settings) {
    super(settings);
  }

  /** Measures these events by the query's own {@link #math}. */
  public static InsightsQuery of(String... events) {
    return new InsightsQuery(QuerySettings.NONE)
        .plus(InsightsGrammar.EVENTS, Lists.map(List.of(events), BareEvent::new));
  }

  public static InsightsQuery of(Metric... metrics) {
    return new InsightsQuery(QuerySettings.NONE).metrics(metrics);
  }

  /** Adds metrics or {@linkplain Formula formulas}. */
  public InsightsQuery metrics(Metric... more) {
    return plus(InsightsGrammar.EVENTS, List.of(more));
  }

  public InsightsQuery math(MathType math) {
    return with(InsightsGrammar.MATH, math);
  }

  public InsightsQuery math(MathType math, String property) {
    return math(math).with(InsightsGrammar.MATH_PROPERTY, property);
  }

  /** Measures this percentile, from 0 to 100, of a property. */
  public InsightsQuery percentile(Number value, String property) {
    return math(MathType.PERCENTILE, property)
        .with(InsightsGrammar.PERCENTILE_VALUE, Decimals.of(value));
  }

  public InsightsQuery perUser(PerUser perUser) {
    return with(InsightsGrammar.PER_USER, perUser);
  }

  public InsightsQuery formula(String expression, String label) {
    return metrics(Formula.of(expression).label(label));
  }

  public InsightsQuery rolling(int units) {
    return with(InsightsGrammar.ROLLING, units);
  }

  public InsightsQuery cumulative() {
    return with(InsightsGrammar.CUMULATIVE, true);
  }

  public InsightsQuery mode(Mode mode) {
    return with(InsightsGrammar.MODE, mode);
  }

  @Override
  QueryKind kind() {
    return QueryKind.INSIGHTS;
  }

  @Override
  InsightsQuery copy(QuerySettings changed) {
    return new InsightsQuery(changed);
  }
}
