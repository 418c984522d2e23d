package io.github.sparkmixpanel.query.compute.rules;

import io.github.sparkmixpanel.query.compute.UserEvent;
import io.github.sparkmixpanel.query.compute.rules.FunnelShape.Match;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A user's attempts with one set of held values. Only optimized re-entry has several open at once.
 */
final class OpenAttempts {
  private final FunnelShape shape;
  private final Consumer<FunnelAttempt> onEnd;

  /** The open attempts, oldest first, by the number of steps that they have reached. */
  private final List<Deque<FunnelAttempt>> open = new ArrayList<>();

  /** Recent events that did nothing, and so may still count for an event just after them. */
  private final Deque<Match> unused = new ArrayDeque<>(2);

  private int openCount;

  /** What an event did to the open attempts. */
  enum Effect {
    NONE,
    ADVANCED,
    COMPLETED,
    EXCLUDED
  }

  OpenAttempts(FunnelShape shape, Consumer<FunnelAttempt> onEnd) {
    this.shape = shape;
    this.onEnd = onEnd;
    for (int reached = 0; reached < shape.size(); reached++) {
      open.add(new ArrayDeque<>(1));
    }
  }

  boolean hasOpenAttempt() {
    return openCount > 0;
  }

  boolean isEmpty() {
    return openCount == 0 && unused.isEmpty();
  }

  /** Ends the attempts for which this event is too late, and forgets what is too old to matter. */
  void moveTo(UserEvent event) {
    for (Deque<FunnelAttempt> attempts : open) {
      while (!attempts.isEmpty() && !shape.isInWindow(attempts.getFirst().entry(), event)) {
        end(attempts.removeFirst());
      }
    }
    while (!unused.isEmpty()
        && unused.getFirst().time() < event.time() - shape.size() * FunnelShape.GRACE_MILLIS) {
      unused.removeFirst();
    }
  }

  /** An event that is both the next step and an exclusion advances. */
  Effect apply(Match match, Collection<Match> justAfter) {
    Effect effect = Effect.NONE;
    // From the furthest back, so that one event fills one step of an attempt.
    for (int reached = shape.size() - 1; reached > 0; reached--) {
      if (shape.mayFollow(reached, match) || match.gaps().get(reached)) {
        Deque<FunnelAttempt> attempts = open.get(reached);
        for (int waiting = attempts.size(); waiting > 0; waiting--) {
          Effect own = apply(match, attempts.removeFirst(), justAfter);
          effect = own.compareTo(effect) > 0 ? own : effect;
        }
      }
    }
    return effect;
  }

  /** The second step goes to the latest entry, so one that still waits for it drops off. */
  void enter(Match match, long number, Collection<Match> justAfter) {
    while (!open.get(1).isEmpty()) {
      end(open.get(1).removeFirst());
    }
    FunnelAttempt attempt = new FunnelAttempt(number);
    openCount++;
    attempt.fill(shape.stepFor(match, 0, attempt.filled()), match.event());
    catchUp(attempt, justAfter);
  }

  void keepUnused(Match match) {
    unused.add(match);
  }

  void endAll() {
    for (Deque<FunnelAttempt> attempts : open) {
      while (!attempts.isEmpty()) {
        end(attempts.removeFirst());
      }
    }
  }

  private Effect apply(Match match, FunnelAttempt attempt, Collection<Match> justAfter) {
    int step = shape.stepFor(match, attempt.reached(), attempt.filled());
    if (step >= 0 && !isExcludedJustAfter(match, attempt, justAfter)) {
      attempt.fill(step, match.event());
      boolean completes = attempt.reached() == shape.size();
      catchUp(attempt, justAfter);
      return completes ? Effect.COMPLETED : Effect.ADVANCED;
    }
    if (step < 0 && match.gaps().get(attempt.reached())) {
      end(attempt);
      return Effect.EXCLUDED;
    }
    open.get(attempt.reached()).add(attempt);
    return Effect.NONE;
  }

  /**
   * After a step, looks at the events within the grace before it: for an exclusion, or the next
   * step.
   */
  private void catchUp(FunnelAttempt attempt, Collection<Match> justAfter) {
    while (attempt.reached() < shape.size()) {
      if (takeUnused(attempt, match -> excludes(match, attempt)) != null) {
        break;
      }
      Match next =
          takeUnused(
              attempt,
              match ->
                  stepFor(match, attempt) >= 0 && !isExcludedJustAfter(match, attempt, justAfter));
      if (next == null) {
        open.get(attempt.reached()).add(attempt);
        return;
      }
      attempt.fill(stepFor(next, attempt), next.event());
    }
    end(attempt);
  }

  private @Nullable Match takeUnused(FunnelAttempt attempt, Predicate<Match> wanted) {
    long earliest = attempt.latest().time() - FunnelShape.GRACE_MILLIS;
    for (Iterator<Match> each = unused.iterator(); each.hasNext(); ) {
      Match match = each.next();
      if (match.time() >= earliest
          && shape.isInWindow(attempt.entry(), match.event())
          && wanted.test(match)) {
        each.remove();
        return match;
      }
    }
    return null;
  }

  /** A near tie between a step and an exclusion excludes, unless that is the step after it. */
  private boolean isExcludedJustAfter(
      Match step, FunnelAttempt attempt, Collection<Match> justAfter) {
    for (Match later : justAfter) {
      if (later.time() <= step.time() + FunnelShape.GRACE_MILLIS
          && later.held().equals(step.held())
          && excludes(later, attempt)
          && !shape.mayFollow(attempt.reached() + 1, later)) {
        return true;
      }
    }
    return false;
  }

  private boolean excludes(Match match, FunnelAttempt attempt) {
    return match.gaps().get(attempt.reached()) && stepFor(match, attempt) < 0;
  }

  private int stepFor(Match match, FunnelAttempt attempt) {
    return shape.stepFor(match, attempt.reached(), attempt.filled());
  }

  private void end(FunnelAttempt attempt) {
    openCount--;
    onEnd.accept(attempt);
  }
}
