package io.github.sparkmixpanel.query.compute.rules;

import io.github.sparkmixpanel.query.compute.Results;
import io.github.sparkmixpanel.query.compute.UserEvent;
import io.github.sparkmixpanel.query.compute.UserState;
import io.github.sparkmixpanel.query.compute.rules.FunnelRules.Counting;
import io.github.sparkmixpanel.query.compute.rules.FunnelShape.Match;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One user's funnel in one interval or session: who may enter, and which attempts count. */
final class FunnelEntries {
  private final FunnelRules funnel;
  private final UserState user;
  private final Results results;
  private final int interval;

  private final Map<List<String>, OpenAttempts> byHeldValues = new HashMap<>(2);

  /**
   * Where a user counts once: their attempt in each segment, and with sessions for each held value.
   */
  private final Map<List<List<String>>, FunnelAttempt> chosen = new HashMap<>();

  /** With sessions, the held values that have had their entry. */
  private final Set<List<String>> entered = new HashSet<>();

  private long entries;
  private int sizeAfterSweep;

  FunnelEntries(FunnelRules funnel, UserState user, Results results, int interval) {
    this.funnel = funnel;
    this.user = user;
    this.results = results;
    this.interval = interval;
  }

  /** Shows it an event from just before it began. */
  void recall(Match match) {
    attemptsOf(match).keepUnused(match);
  }

  void accept(Match match, boolean mayStart, Collection<Match> justAfter) {
    forgetIdleValues(match.event());
    OpenAttempts open = attemptsOf(match);
    open.moveTo(match.event());
    OpenAttempts.Effect effect = open.apply(match, justAfter);
    if (mayStart && funnel.shape().mayEnter(match) && mayEnter(match, open, effect)) {
      if (funnel.counting() == Counting.SESSIONS) {
        entered.add(match.held());
      }
      open.enter(match, entries++, justAfter);
    } else if (effect == OpenAttempts.Effect.NONE) {
      open.keepUnused(match);
    }
  }

  boolean hasOpenAttempt() {
    return byHeldValues.values().stream().anyMatch(OpenAttempts::hasOpenAttempt);
  }

  void finish() {
    byHeldValues.values().forEach(OpenAttempts::endAll);
    chosen.forEach((key, attempt) -> funnel.count(user, interval, key.get(0), attempt, results));
  }

  private boolean mayEnter(Match match, OpenAttempts open, OpenAttempts.Effect effect) {
    if (!mayAlsoEnter(effect) || (open.hasOpenAttempt() && !funnel.isOptimized())) {
      return false;
    }
    // Which attempt counts for a segment, or gets furthest, shows only when they have ended.
    if (funnel.isOptimized() || funnel.hasBreakdowns()) {
      return true;
    }
    return switch (funnel.counting()) {
      case UNIQUES -> entries == 0;
      case SESSIONS -> !entered.contains(match.held());
      case TOTALS -> true;
    };
  }

  /** Returns whether an event that did this to the open attempts can start another too. */
  private boolean mayAlsoEnter(OpenAttempts.Effect effect) {
    return switch (effect) {
      case NONE -> true;
      case EXCLUDED -> false;
      case ADVANCED -> funnel.shape().startsWithOneStep() && funnel.isOptimized();
      case COMPLETED ->
          funnel.shape().startsWithOneStep()
              && (funnel.isOptimized() || funnel.counting() == Counting.TOTALS);
    };
  }

  private void ended(List<String> held, FunnelAttempt attempt) {
    for (List<String> segment : funnel.segmentsOf(user, attempt)) {
      if (funnel.counting() == Counting.TOTALS) {
        funnel.count(user, interval, segment, attempt, results);
      } else {
        chosen.merge(
            List.of(segment, funnel.counting() == Counting.SESSIONS ? held : List.of()),
            attempt,
            this::better);
      }
    }
  }

  /** The first attempt counts. With optimized re-entry, the first of those that got furthest. */
  private FunnelAttempt better(FunnelAttempt one, FunnelAttempt other) {
    if (funnel.isOptimized() && one.reached() != other.reached()) {
      return one.reached() > other.reached() ? one : other;
    }
    return one.beganBefore(other) ? one : other;
  }

  private OpenAttempts attemptsOf(Match match) {
    List<String> held = match.held();
    return byHeldValues.computeIfAbsent(
        held, any -> new OpenAttempts(funnel.shape(), attempt -> ended(held, attempt)));
  }

  /**
   * A held property can have a new value in every event. Sweeping only when their number has
   * doubled keeps the cost for each event constant.
   */
  private void forgetIdleValues(UserEvent event) {
    if (byHeldValues.size() > 2 * sizeAfterSweep + 1) {
      byHeldValues.values().forEach(open -> open.moveTo(event));
      byHeldValues.values().removeIf(OpenAttempts::isEmpty);
      sizeAfterSweep = byHeldValues.size();
    }
  }
}
