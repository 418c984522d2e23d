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
final class FunnelRun {
  private final FunnelRules funnel;
  private final UserState user;
  private final Results results;
  private final int interval;

  /** By held values. */
  private final Map<List<String>, FunnelLane> lanes = new HashMap<>(2);

  /**
   * Where a user counts once: their attempt in each segment, and with sessions for each held value.
   */
  private final Map<List<List<String>>, FunnelAttempt> chosen = new HashMap<>();

  /** With sessions, the held values that have had their entry. */
  private final Set<List<String>> entered = new HashSet<>();

  private long entries;
  private int lanesAfterSweep;

  FunnelRun(FunnelRules funnel, UserState user, Results results, int interval) {
    this.funnel = funnel;
    this.user = user;
    this.results = results;
    this.interval = interval;
  }

  /** Shows it an event from just before it began. */
  void recall(Match match) {
    laneOf(match).keepUnused(match);
  }

  void accept(Match match, boolean mayStart, Collection<Match> justAfter) {
    forgetIdleLanes(match.event());
    FunnelLane lane = laneOf(match);
    lane.moveTo(match.event());
    FunnelLane.Effect effect = lane.apply(match, justAfter);
    if (mayStart && funnel.shape().mayEnter(match) && mayEnter(match, lane, effect)) {
      if (funnel.counting() == Counting.SESSIONS) {
        entered.add(match.held());
      }
      lane.enter(match, entries++, justAfter);
    } else if (effect == FunnelLane.Effect.NONE) {
      lane.keepUnused(match);
    }
  }

  boolean hasOpenAttempt() {
    return lanes.values().stream().anyMatch(FunnelLane::hasOpenAttempt);
  }

  void finish() {
    lanes.values().forEach(FunnelLane::endAll);
    chosen.forEach((key, attempt) -> funnel.count(user, interval, key.get(0), attempt, results));
  }

  private boolean mayEnter(Match match, FunnelLane lane, FunnelLane.Effect effect) {
    if (!mayAlsoEnter(effect) || (lane.hasOpenAttempt() && !funnel.isOptimized())) {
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
  private boolean mayAlsoEnter(FunnelLane.Effect effect) {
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

  private FunnelLane laneOf(Match match) {
    List<String> held = match.held();
    return lanes.computeIfAbsent(
        held, any -> new FunnelLane(funnel.shape(), attempt -> ended(held, attempt)));
  }

  /**
   * A held property can have a new value in every event. Sweeping only when the lanes have doubled
   * keeps the cost for each event constant.
   */
  private void forgetIdleLanes(UserEvent event) {
    if (lanes.size() > 2 * lanesAfterSweep + 1) {
      lanes.values().forEach(lane -> lane.moveTo(event));
      lanes.values().removeIf(FunnelLane::isEmpty);
      lanesAfterSweep = lanes.size();
    }
  }
}
