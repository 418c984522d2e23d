package io.github.sparkmixpanel.api;

import io.github.sparkmixpanel.option.ProfileOptions;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Keeps queries within five at once, and within the hourly quota once Mixpanel has named it. */
final class QueryGate implements Gate {
  /** Mixpanel does not count these against the quota. */
  private static final Set<Integer> FREE_STATUSES = Set.of(401, 402, 429);

  private final Semaphore slots = new Semaphore(ProfileOptions.MAX_CONCURRENT_QUERIES);
  private final QueryLedger ledger;

  QueryGate(QueryLedger ledger) {
    this.ledger = ledger;
  }

  @Override
  public Pass enter(ApiRequest request, Caller caller) throws ThrottledException {
    Optional<Duration> wait = request.spendsBudget() ? ledger.untilRoom() : Optional.empty();
    if (wait.isPresent()) {
      throw new ThrottledException("this process has used the hour's queries", wait.get());
    }
    caller.acquire(slots);
    return new Slot(request.spendsBudget() ? ledger.record() : null);
  }

  private final class Slot implements Pass {
    private final AtomicBoolean held = new AtomicBoolean(true);
    private final @Nullable Instant entry;

    Slot(@Nullable Instant entry) {
      this.entry = entry;
    }

    @Override
    public void answered(int status) {
      if (entry != null && FREE_STATUSES.contains(status)) {
        ledger.refund(entry);
      } else if (entry != null) {
        ledger.accepted();
      }
    }

    @Override
    public Optional<Duration> throttled(RateLimitHeaders headers) {
      return ledger.waitAfter(headers);
    }

    @Override
    public void finished() {
      if (held.getAndSet(false)) {
        slots.release();
      }
    }
  }
}
