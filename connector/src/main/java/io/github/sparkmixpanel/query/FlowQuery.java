package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.query.parse.FlowGrammar;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import java.util.List;
import java.util.stream.Stream;

/**
 * What users do before and after an event.
 *
 * <pre>{@code
 * FlowQuery.of("Purchase").forward(0).reverse(3).mode(FlowQuery.Mode.PATHS)
 * }</pre>
 */
public final class FlowQuery extends Query<FlowQuery> {
  /** The shape of the result. */
  public enum Mode {
    SANKEY,
    PATHS,
    TREE
  }

  /** Whether users, events or sessions are counted. */
  public enum CountType {
    UNIQUE,
    TOTAL,
    SESSION
  }

  FlowQuery(QuerySettings settings) {
    super(settings);
  }

  public static FlowQuery of(String... events) {
    return of(Stream.of(events).map(FlowStep::of).toArray(FlowStep[]::new));
  }

  public static FlowQuery of(FlowStep... steps) {
    return new FlowQuery(QuerySettings.NONE).plus(FlowGrammar.EVENT, List.of(steps));
  }

  public FlowQuery forward(int steps) {
    return with(FlowGrammar.FORWARD, steps);
  }

  public FlowQuery reverse(int steps) {
    return with(FlowGrammar.REVERSE, steps);
  }

  public FlowQuery conversionWindow(int length, Unit unit) {
    return with(FlowGrammar.WINDOW_LENGTH, length).with(FlowGrammar.WINDOW_UNIT, unit);
  }

  public FlowQuery countType(CountType countType) {
    return with(FlowGrammar.COUNT_TYPE, countType);
  }

  /** Sets how many events are shown for each step. */
  public FlowQuery cardinality(int events) {
    return with(FlowGrammar.CARDINALITY, events);
  }

  public FlowQuery collapseRepeated() {
    return with(FlowGrammar.COLLAPSE_REPEATED, true);
  }

  public FlowQuery hiding(String... events) {
    return plus(FlowGrammar.HIDDEN_EVENTS, List.of(events));
  }

  public FlowQuery excluding(String... events) {
    return plus(FlowGrammar.EXCLUSIONS, List.of(events));
  }

  public FlowQuery segments(GroupBy... breakdowns) {
    return plus(FlowGrammar.SEGMENTS, List.of(breakdowns));
  }

  public FlowQuery mode(Mode mode) {
    return with(FlowGrammar.MODE, mode);
  }

  @Override
  QueryKind kind() {
    return QueryKind.FLOW;
  }

  @Override
  FlowQuery copy(QuerySettings changed) {
    return new FlowQuery(changed);
  }
}
