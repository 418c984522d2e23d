package io.github.sparkmixpanel.client.context;

import java.io.Serializable;
import java.util.concurrent.atomic.AtomicLongArray;

/** Running totals of what one task has cost and dropped. */
public final class UsageCounters implements Serializable {
  private static final long serialVersionUID = 1;

  /** What is counted. */
  public enum Counter {
    REQUESTS,
    BYTES,
    RETRIES,
    WAIT_MILLIS,
    CACHED_DAYS,
    SKIPPED_LINES,
    MISMATCHED_VALUES,
    SAMPLED_REPORTS,
    CUT_RESULTS,
    ROWS_SENT,
    ROWS_REFUSED,
    EMPTY_ROWS,
    CUT_STRINGS,
    CUT_NAMES,
    WIDE_OBJECTS,
    NESTED_LISTS,
    FUTURE_EVENTS,
    HASH_IDS,
    OVERRULED_NULLS,
    LAST_SEEN_LEFT_OUT,
    BYTES_SENT
  }

  private final AtomicLongArray totals = new AtomicLongArray(Counter.values().length);

  @SuppressWarnings("EnumOrdinal") // The totals never leave this object.
  public void add(Counter counter, long amount) {
    totals.addAndGet(counter.ordinal(), amount);
  }

  @SuppressWarnings("EnumOrdinal")
  public long get(Counter counter) {
    return totals.get(counter.ordinal());
  }

  public void addAll(UsageCounters other) {
    for (Counter counter : Counter.values()) {
      add(counter, other.get(counter));
    }
  }
}
