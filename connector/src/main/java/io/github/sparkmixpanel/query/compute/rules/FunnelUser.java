package io.github.sparkmixpanel.query.compute.rules;

import io.github.sparkmixpanel.query.compute.Results;
import io.github.sparkmixpanel.query.compute.UserEvent;
import io.github.sparkmixpanel.query.compute.UserRules;
import io.github.sparkmixpanel.query.compute.UserState;
import io.github.sparkmixpanel.query.compute.rules.FunnelShape.Match;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Hands one user's events to a funnel of their own for each interval, or each session. */
final class FunnelUser implements UserRules {
  private final FunnelRules funnel;
  private final UserState user;
  private final Results results;

  /** With exclusions, an event waits until those within the grace after it are known. */
  private final Deque<Match> waiting = new ArrayDeque<>(2);

  /** What a scope that begins now must know of the moments before. */
  private final Deque<Match> recent = new ArrayDeque<>(2);

  /** One for each scope. The last one takes entries, and the others only finish their attempts. */
  private final List<FunnelEntries> scopes = new ArrayList<>(1);

  private long latestScope = -1;
  private boolean isSettled;

  FunnelUser(FunnelRules funnel, UserState user, Results results) {
    this.funnel = funnel;
    this.user = user;
    this.results = results;
  }

  @Override
  public void accept(UserEvent event) {
    if (isSettled) {
      return;
    }
    Match match =
        event.time() < funnel.timeline().start() || user.isAnonymous()
            ? null
            : funnel.shape().match(user, event);
    if (match == null) {
      return;
    }
    if (!funnel.shape().hasExclusions()) {
      process(match);
      return;
    }
    while (!waiting.isEmpty()
        && waiting.getFirst().time() + FunnelShape.GRACE_MILLIS < event.time()) {
      process(waiting.removeFirst());
    }
    waiting.add(match);
  }

  @Override
  public void finish() {
    while (!waiting.isEmpty()) {
      process(waiting.removeFirst());
    }
    scopes.forEach(FunnelEntries::finish);
  }

  private void process(Match match) {
    while (!recent.isEmpty()
        && recent.getFirst().time()
            < match.time() - funnel.shape().size() * FunnelShape.GRACE_MILLIS) {
      recent.removeFirst();
    }
    boolean mayStart = funnel.timeline().contains(match.time()) && funnel.shape().mayEnter(match);
    if (mayStart) {
      beginScopeIfNew(match.event());
    }
    for (int i = scopes.size() - 1; i >= 0; i--) {
      FunnelEntries entries = scopes.get(i);
      boolean isLatest = i == scopes.size() - 1;
      entries.accept(match, mayStart && isLatest, waiting);
      if (!isLatest && !entries.hasOpenAttempt()) {
        scopes.remove(i).finish();
      }
    }
    recent.add(match);
    isSettled = funnel.allowsOneAttempt() && !scopes.isEmpty() && !scopes.get(0).hasOpenAttempt();
  }

  private void beginScopeIfNew(UserEvent entry) {
    int interval = funnel.timeline().indexOf(entry.time());
    long scope =
        (long) interval << Integer.SIZE
            | (funnel.counting() == FunnelRules.Counting.SESSIONS ? entry.session() : 0);
    if (scope != latestScope) {
      latestScope = scope;
      FunnelEntries entries = new FunnelEntries(funnel, user, results, interval);
      recent.forEach(entries::recall);
      scopes.add(entries);
    }
  }
}
