package io.github.sparkmixpanel.client.http;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.option.declared.ProfileOptions;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Keeps queries within five at once, and within the hourly quota once Mixpanel has named it. */
final class QueryLimiter implements RequestLimiter {
  /** Mixpanel does not count these against the quota. */
  private static final Set<Integer> FREE_STATUSES = Set.of(401, 402, 429);

  private final Semaphore slots = new Semaphore(ProfileOptions.MAX_CONCURRENT_QUERIES);
  private final QueryHistory history;

  QueryLimiter(QueryHistory history) {
    this.history = history;
  }

  @Override
  public Pass enter(ApiRequest request, RequestContext context) throws ThrottledException {
    Optional<Duration> wait = request.spendsBudget() ? history.untilRoom() : Optional.empty();
    if (wait.isPresent()) {
      throw new ThrottledException("this process has used the hour's queries", wait.get());
    }
    context.acquire(slots);
    return new Slot(request.spendsBudget() ? history.record() : null);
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
        history.refund(entry);
      } else if (entry != null) {
        history.accepted();
      }
    }

    @Override
    public Optional<Duration> throttled(RateLimitHeaders headers) {
      return history.waitAfter(headers);
    }

    @Override
    public void finished() {
      if (held.getAndSet(false)) {
        slots.release();
      }
    }
  }
}
