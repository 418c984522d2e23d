package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.support.Internal;
import org.jspecify.annotations.Nullable;

/** An event that a flow is anchored on. */
public record FlowStep(
    String event,
    @Internal Filters filters,
    @Nullable String label,
    @Nullable Integer forward,
    @Nullable Integer reverse,
    @Internal @Nullable SessionEvent sessionEvent) {
  @Internal
  public enum SessionEvent {
    START,
    END;

    public String eventName() {
      return "$session_" + Spelling.of(this);
    }
  }

  public static FlowStep of(String event) {
    return new FlowStep(event, Filters.NONE, null, null, null, null);
  }

  public static FlowStep sessionStart() {
    return of(SessionEvent.START);
  }

  public static FlowStep sessionEnd() {
    return of(SessionEvent.END);
  }

  public FlowStep where(Filter... all) {
    return with(Filters.all(all));
  }

  /** Filters by a SQL predicate. */
  public FlowStep where(String predicate) {
    return with(Filters.sql(predicate));
  }

  /** Takes only the user's first such event ever. Spark must compute the report. */
  public FlowStep firstTime() {
    return with(Filters.FIRST_TIME);
  }

  public FlowStep whereAny(Filter... any) {
    return with(Filters.any(any));
  }

  public FlowStep label(String newLabel) {
    return new FlowStep(event, filters, newLabel, forward, reverse, sessionEvent);
  }

  /** Overrides how many steps the flow follows after this one. */
  public FlowStep forward(int steps) {
    return new FlowStep(event, filters, label, steps, reverse, sessionEvent);
  }

  /** Overrides how many steps the flow follows before this one. */
  public FlowStep reverse(int steps) {
    return new FlowStep(event, filters, label, forward, steps, sessionEvent);
  }

  private static FlowStep of(SessionEvent edge) {
    return new FlowStep(edge.eventName(), Filters.NONE, null, null, null, edge);
  }

  private FlowStep with(Filters more) {
    return new FlowStep(event, filters.and(more), label, forward, reverse, sessionEvent);
  }
}
