package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.query.parse.FunnelGrammar;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.support.Internal;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * How many users get through a series of steps.
 *
 * <pre>{@code
 * FunnelQuery.of("Sign Up", "Purchase").conversionWindow(7, Unit.DAY).groupBy("country")
 * }</pre>
 */
public final class FunnelQuery extends ChartQuery<FunnelQuery> {
  /** The shape of the result. */
  public enum Mode {
    STEPS,
    TRENDS,
    TABLE
  }

  /** Whether steps must happen in order, with anything between them, or in any order. */
  public enum Order {
    LOOSE,
    ANY
  }

  /** When a user may enter the funnel again. */
  public enum Reentry {
    DEFAULT,
    BASIC,
    AGGRESSIVE,
    OPTIMIZED
  }

  /** What a funnel measures. */
  public enum Measure {
    CONVERSION_RATE_UNIQUE,
    CONVERSION_RATE_TOTAL,
    CONVERSION_RATE_SESSION,
    UNIQUE,
    TOTAL,
    AVERAGE,
    MEDIAN,
    MIN,
    MAX,
    P25,
    P75,
    P90,
    P99,
    HISTOGRAM;

    @Internal
    public boolean takesProperty() {
      return this == TOTAL || needsProperty();
    }

    @Internal
    public boolean needsProperty() {
      return EnumSet.range(AVERAGE, HISTOGRAM).contains(this);
    }
  }

  FunnelQuery(QuerySettings settings) {
    super(settings);
  }

  public static FunnelQuery of(String... events) {
    return of(Stream.of(events).map(FunnelStep::of).toArray(FunnelStep[]::new));
  }

  public static FunnelQuery of(FunnelStep... steps) {
    return new FunnelQuery(QuerySettings.NONE).plus(FunnelGrammar.STEPS, List.of(steps));
  }

  public FunnelQuery conversionWindow(int length, Unit unit) {
    return with(FunnelGrammar.WINDOW_LENGTH, length).with(FunnelGrammar.WINDOW_UNIT, unit);
  }

  public FunnelQuery order(Order order) {
    return with(FunnelGrammar.ORDER, order);
  }

  public FunnelQuery math(Measure math) {
    return with(FunnelGrammar.MATH, math);
  }

  public FunnelQuery math(Measure math, String property) {
    return math(math).with(FunnelGrammar.MATH_PROPERTY, property);
  }

  public FunnelQuery excluding(Exclusion... exclusions) {
    return plus(FunnelGrammar.EXCLUSIONS, List.of(exclusions));
  }

  public FunnelQuery holdingConstant(HoldingConstant... properties) {
    return plus(FunnelGrammar.HOLDING_CONSTANT, List.of(properties));
  }

  public FunnelQuery reentry(Reentry reentry) {
    return with(FunnelGrammar.REENTRY_MODE, reentry);
  }

  public FunnelQuery mode(Mode mode) {
    return with(FunnelGrammar.MODE, mode);
  }

  /** Has Spark break down and filter by the last value that is set among the steps. */
  public FunnelQuery attributeToLast() {
    return with(FunnelGrammar.ATTRIBUTION, Attribution.LAST);
  }

  /** Has Spark break down and filter by the value at this step, counted from 1. */
  public FunnelQuery attributeToStep(int step) {
    return with(FunnelGrammar.ATTRIBUTION, new Attribution(Attribution.Kind.STEP, step));
  }

  /** Has Spark give a row for each attempt, in place of the totals. */
  public FunnelQuery detailOfUsers() {
    return with(EngineGrammar.DETAIL, EngineGrammar.Detail.USERS);
  }

  @Override
  QueryKind kind() {
    return QueryKind.FUNNEL;
  }

  @Override
  FunnelQuery copy(QuerySettings changed) {
    return new FunnelQuery(changed);
  }
}
