package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;
import org.jspecify.annotations.Nullable;

/** An event and how to measure it. Start with {@link Metric#of}. */
public record EventMetric(
    String event,
    @Internal Measurement measurement,
    @Internal Filters filters,
    @Nullable SegmentMethod segmentMethod)
    implements Metric {
  /** Whether a user counts in every segment that they qualify for, or only in the first. */
  public enum SegmentMethod {
    ALL,
    FIRST
  }

  public EventMetric math(MathType math) {
    return with(
        new Measurement(
            math, measurement.property(), measurement.perUser(), measurement.percentile()));
  }

  public EventMetric property(String name) {
    return property(Property.named(name));
  }

  public EventMetric property(Property property) {
    return with(
        new Measurement(
            measurement.math(), property, measurement.perUser(), measurement.percentile()));
  }

  public EventMetric perUser(PerUser perUser) {
    return with(
        new Measurement(
            measurement.math(), measurement.property(), perUser, measurement.percentile()));
  }

  /** Measures this percentile, from 0 to 100, of the property. */
  public EventMetric percentile(Number value) {
    return with(
        new Measurement(
            MathType.PERCENTILE,
            measurement.property(),
            measurement.perUser(),
            Decimals.of(value)));
  }

  public EventMetric where(Filter... all) {
    return with(Filters.all(all));
  }

  /** Filters by a SQL predicate. */
  public EventMetric where(String predicate) {
    return with(Filters.sql(predicate));
  }

  /** Takes only the user's first such event ever. Spark must compute the report. */
  public EventMetric firstTime() {
    return with(Filters.FIRST_TIME);
  }

  public EventMetric whereAny(Filter... any) {
    return with(Filters.any(any));
  }

  public EventMetric segmentMethod(SegmentMethod method) {
    return new EventMetric(event, measurement, filters, method);
  }

  private EventMetric with(Measurement newMeasurement) {
    return new EventMetric(event, newMeasurement, filters, segmentMethod);
  }

  private EventMetric with(Filters more) {
    return new EventMetric(event, measurement, filters.and(more), segmentMethod);
  }
}
