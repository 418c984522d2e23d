package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.query.parse.SharedGrammar;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;

/**
 * A report that has a time unit, breakdowns and a comparison: every kind but a flow.
 *
 * @param <Q> the kind of query
 */
public abstract sealed class ChartQuery<Q extends ChartQuery<Q>> extends Query<Q>
    permits InsightsQuery, FunnelQuery, RetentionQuery {
  ChartQuery(QuerySettings settings) {
    super(settings);
  }

  /** Sets the width of each point in time. */
  public Q unit(Unit unit) {
    return with(SharedGrammar.UNIT, unit);
  }

  public Q groupBy(String... properties) {
    return plus(SharedGrammar.GROUP_BY, Lists.map(List.of(properties), GroupBy::property));
  }

  public Q groupBy(GroupBy... breakdowns) {
    return plus(SharedGrammar.GROUP_BY, List.of(breakdowns));
  }

  /** Sets the most segments that Mixpanel returns: 1 to 50,000, and 3,000 unless set. */
  public Q limit(int segments) {
    return with(SharedGrammar.LIMIT, segments);
  }

  public Q compareWith(TimeComparison comparison) {
    return with(SharedGrammar.TIME_COMPARISON, comparison);
  }
}
