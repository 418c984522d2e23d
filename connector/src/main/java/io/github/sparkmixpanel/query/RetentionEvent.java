package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;

/** The event that starts a retention cohort, or the one that counts as a return. */
public record RetentionEvent(String event, @Internal Filters filters) {
  public static RetentionEvent of(String event) {
    return new RetentionEvent(event, Filters.NONE);
  }

  public RetentionEvent where(Filter... all) {
    return new RetentionEvent(event, filters.and(Filters.all(all)));
  }

  /** Filters by a SQL predicate. */
  public RetentionEvent where(String predicate) {
    return new RetentionEvent(event, filters.and(Filters.sql(predicate)));
  }

  /** Takes only the user's first such event ever. Spark must compute the report. */
  public RetentionEvent firstTime() {
    return new RetentionEvent(event, filters.and(Filters.FIRST_TIME));
  }

  public RetentionEvent whereAny(Filter... any) {
    return new RetentionEvent(event, filters.and(Filters.any(any)));
  }
}
