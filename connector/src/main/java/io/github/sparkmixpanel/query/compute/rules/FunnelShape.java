package io.github.sparkmixpanel.query.compute.rules;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.query.Filters;
import io.github.sparkmixpanel.query.FunnelQuery;
import io.github.sparkmixpanel.query.FunnelStep;
import io.github.sparkmixpanel.query.Unit;
import io.github.sparkmixpanel.query.compute.EventMatcher;
import io.github.sparkmixpanel.query.compute.OptionScope;
import io.github.sparkmixpanel.query.compute.ProjectCalendar;
import io.github.sparkmixpanel.query.compute.PropertyReader;
import io.github.sparkmixpanel.query.compute.PropertyValues;
import io.github.sparkmixpanel.query.compute.UserEvent;
import io.github.sparkmixpanel.query.compute.UserState;
import io.github.sparkmixpanel.query.parse.FunnelGrammar;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.support.Lists;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A funnel's steps, exclusions and window: which event may do what to an attempt. */
final class FunnelShape {
  /** Events this close together may have happened in either order. */
  static final long GRACE_MILLIS = 2000;

  /**
   * An event that means something to the funnel.
   *
   * @param steps those that it matches
   * @param gaps those in which it excludes; gap k follows the first k steps
   * @param held the values of the properties that are held constant
   */
  record Match(UserEvent event, BitSet steps, BitSet gaps, List<String> held) {
    long time() {
      return event.time();
    }
  }

  private record Excluder(EventMatcher event, int firstGap, int lastGap) {}

  private final List<EventMatcher> steps;
  private final List<Excluder> excluders;
  private final List<PropertyReader> held;

  /**
   * After so many steps, which may come next: an anchor, or the unanchored ones before the next
   * anchor.
   */
  private final List<BitSet> eligible;

  private final int windowLength;
  private final Unit windowUnit;
  private final long windowMillis;

  FunnelShape(QuerySettings settings, OptionScope scope) {
    List<FunnelStep> given = settings.get(FunnelGrammar.STEPS);
    steps = Lists.map(given, step -> scope.event(step.event(), step.filters()));
    excluders =
        Lists.map(
            settings.get(FunnelGrammar.EXCLUSIONS),
            exclusion ->
                new Excluder(
                    scope.in(FunnelGrammar.EXCLUSIONS).event(exclusion.event(), Filters.NONE),
                    exclusion.fromStep() + 1,
                    requireNonNullElse(exclusion.toStep(), given.size() - 1)));
    held =
        Lists.map(
            settings.get(FunnelGrammar.HOLDING_CONSTANT),
            constant ->
                scope
                    .in(FunnelGrammar.HOLDING_CONSTANT)
                    .property(constant.property(), constant.resourceType()));
    IntPredicate isFree =
        i ->
            i >= 0
                && i < given.size()
                && requireNonNullElse(given.get(i).order(), settings.get(FunnelGrammar.ORDER))
                    == FunnelQuery.Order.ANY;
    eligible = IntStream.range(0, given.size()).mapToObj(i -> blockAround(i, isFree)).toList();
    windowLength = settings.get(FunnelGrammar.WINDOW_LENGTH);
    windowUnit = settings.get(FunnelGrammar.WINDOW_UNIT);
    windowMillis = ProjectCalendar.millis(windowLength, windowUnit);
    if (isWindowOfSessions()) {
      scope.useSessions();
    }
  }

  int size() {
    return steps.size();
  }

  List<EventMatcher> events() {
    return Lists.plus(steps, Lists.map(excluders, Excluder::event));
  }

  boolean givesEachEventOneStep() {
    return steps.stream()
            .filter(step -> !step.takesAnyName())
            .map(EventMatcher::name)
            .distinct()
            .count()
        == size();
  }

  boolean hasExclusions() {
    return !excluders.isEmpty();
  }

  /** Returns when the last attempt that began before this time has ended. */
  long endOfAttemptsBefore(long time, ProjectCalendar calendar) {
    if (isWindowOfSessions()) {
      return windowLength == 1 ? time : Math.max(time, calendar.endOf(calendar.today()));
    }
    return time + windowMillis + (hasExclusions() ? GRACE_MILLIS : 0);
  }

  /** Returns null for an event that is no step and no exclusion, or that lacks a held property. */
  @Nullable Match match(UserState user, UserEvent event) {
    BitSet matched = new BitSet();
    for (int i = 0; i < steps.size(); i++) {
      matched.set(i, steps.get(i).matches(user, event));
    }
    BitSet gaps = new BitSet(0);
    for (Excluder excluder : excluders) {
      if (excluder.event().matches(user, event)) {
        gaps.set(excluder.firstGap(), Math.max(excluder.firstGap(), excluder.lastGap() + 1));
      }
    }
    List<String> values = matched.isEmpty() && gaps.isEmpty() ? null : heldValues(user, event);
    return values == null ? null : new Match(event, matched, gaps, values);
  }

  boolean mayEnter(Match match) {
    return mayFollow(0, match);
  }

  /** Returns whether the event matches a step that can come after so many. */
  boolean mayFollow(int reached, Match match) {
    return reached < size() && eligible.get(reached).intersects(match.steps());
  }

  /** Returns the step that the event would fill, or -1. */
  int stepFor(Match match, int reached, BitSet filled) {
    return mayFollow(reached, match)
        ? firstUnfilled(eligible.get(reached), match.steps(), filled)
        : -1;
  }

  boolean startsWithOneStep() {
    return eligible.get(0).cardinality() == 1;
  }

  /** An event exactly at the window's end is too late, and one of an earlier session too early. */
  boolean isInWindow(UserEvent entry, UserEvent other) {
    return isWindowOfSessions()
        ? other.session() >= entry.session() && other.session() - entry.session() < windowLength
        : other.time() - entry.time() < windowMillis;
  }

  private boolean isWindowOfSessions() {
    return windowUnit == Unit.SESSION;
  }

  private @Nullable List<String> heldValues(UserState user, UserEvent event) {
    if (held.isEmpty()) {
      return List.of();
    }
    List<JsonNode> values = Lists.map(held, property -> property.read(user, event.properties()));
    return values.stream().allMatch(PropertyValues::isSet)
        ? Lists.map(values, PropertyValues::text)
        : null;
  }

  private static int firstUnfilled(BitSet block, BitSet matched, BitSet filled) {
    int step = block.nextSetBit(0);
    while (step >= 0 && (filled.get(step) || !matched.get(step))) {
      step = block.nextSetBit(step + 1);
    }
    return step;
  }

  private static BitSet blockAround(int step, IntPredicate isFree) {
    int first = step;
    int last = step;
    while (isFree.test(step) && isFree.test(first - 1)) {
      first--;
    }
    while (isFree.test(step) && isFree.test(last + 1)) {
      last++;
    }
    BitSet block = new BitSet();
    block.set(first, last + 1);
    return block;
  }
}
