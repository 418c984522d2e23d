package io.github.sparkmixpanel.query;

import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tests what a user did in a time window. Start with {@link CohortCriterion#didEvent}. */
public record DidEvent(
    String event,
    Count count,
    @Nullable Window window,
    List<Filter> filters,
    @Nullable Aggregate aggregate)
    implements CohortCriterion {
  /** What is computed from a property of the events, in place of their number. */
  public enum Aggregation {
    TOTAL,
    UNIQUE,
    AVERAGE,
    MIN,
    MAX,
    MEDIAN
  }

  record Aggregate(Aggregation aggregation, String property) {}

  sealed interface Window {}

  record Recent(Span span) implements Window {}

  record Dates(LocalDate first, LocalDate last) implements Window {
    Fields toFields() {
      return Fields.none().put("from_date", first.toString()).put("to_date", last.toString());
    }
  }

  public DidEvent atLeast(Number number) {
    return with(Count.of(Count.Test.AT_LEAST, number));
  }

  public DidEvent atMost(Number number) {
    return with(Count.of(Count.Test.AT_MOST, number));
  }

  public DidEvent exactly(Number number) {
    return with(Count.of(Count.Test.EXACTLY, number));
  }

  /** Looks back so many days, weeks or months. */
  public DidEvent within(int length, Unit unit) {
    return new DidEvent(event, count, new Recent(new Span(length, unit)), filters, aggregate);
  }

  public DidEvent between(LocalDate first, LocalDate last) {
    return new DidEvent(event, count, new Dates(first, last), filters, aggregate);
  }

  public DidEvent where(Filter... more) {
    return new DidEvent(event, count, window, Lists.plus(filters, List.of(more)), aggregate);
  }

  public DidEvent aggregate(Aggregation aggregation, String property) {
    return new DidEvent(event, count, window, filters, new Aggregate(aggregation, property));
  }

  private DidEvent with(Count newCount) {
    return new DidEvent(event, newCount, window, filters, aggregate);
  }
}
