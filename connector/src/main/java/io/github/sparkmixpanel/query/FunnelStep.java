package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;
import org.jspecify.annotations.Nullable;

/** A step of a funnel. */
public record FunnelStep(
    String event,
    @Internal Filters filters,
    @Nullable String label,
    FunnelQuery.@Nullable Order order) {
  public static FunnelStep of(String event) {
    return new FunnelStep(event, Filters.NONE, null, null);
  }

  public FunnelStep where(Filter... all) {
    return with(Filters.all(all));
  }

  /** Filters by a SQL predicate. */
  public FunnelStep where(String predicate) {
    return with(Filters.sql(predicate));
  }

  /** Takes only the user's first such event ever. Spark must compute the report. */
  public FunnelStep firstTime() {
    return with(Filters.FIRST_TIME);
  }

  public FunnelStep whereAny(Filter... any) {
    return with(Filters.any(any));
  }

  public FunnelStep label(String newLabel) {
    return new FunnelStep(event, filters, newLabel, order);
  }

  /** Overrides the funnel's order for this step. */
  public FunnelStep order(FunnelQuery.Order newOrder) {
    return new FunnelStep(event, filters, label, newOrder);
  }

  private FunnelStep with(Filters more) {
    return new FunnelStep(event, filters.and(more), label, order);
  }
}
