package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.query.parse.JsonFields;
import io.github.sparkmixpanel.support.Internal;
import io.github.sparkmixpanel.support.Lists;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tests what a user did in a time window. Start with {@link CohortCriterion#didEvent}. */
public record DidEvent(
    String event,
    @Internal Count count,
    @Internal @Nullable Window window,
    List<Filter> filters,
    @Internal @Nullable Aggregate aggregate)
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

  @Internal
  public record Aggregate(Aggregation aggregation, String property) {}

  @Internal
  public sealed interface Window {}

  @Internal
  public record Recent(Span span) implements Window {}

  @Internal
  public record Dates(LocalDate first, LocalDate last) implements Window {
    public JsonFields toFields() {
      return JsonFields.none().put("from_date", first.toString()).put("to_date", last.toString());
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
