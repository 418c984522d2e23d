package io.github.sparkmixpanel.export;

import static io.github.sparkmixpanel.option.EventOptions.MAX_CHUNK_DAYS;
import static java.util.Objects.requireNonNullElse;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cuts a date range into requests that fit Mixpanel's hourly budget. */
public record Chunking(@Nullable Integer chunkDays, @Nullable Integer maxWorkers)
    implements Serializable {
  /** Mixpanel's budget of exports an hour. */
  public static final int REQUESTS_PER_HOUR = 60;

  /** Half the budget, which leaves room for retries and for a second action. */
  private static final int REQUESTS_PER_SCAN = REQUESTS_PER_HOUR / 2;

  private static final int USUAL_DAYS = 7;

  /** Splits a range that will be read whole, in parallel. */
  public List<DateRange> split(DateRange range) {
    if (chunkDays != null) {
      return range.splitEvery(chunkDays);
    }
    int days = Math.max(USUAL_DAYS, ceilDiv(range.days(), REQUESTS_PER_SCAN));
    List<DateRange> chunks = range.splitEvery(Math.min(days, MAX_CHUNK_DAYS));
    return maxWorkers == null ? chunks : range.splitInto(fill(maxWorkers, chunks.size(), range));
  }

  /** Splits a range that is read in order until a limit is met, so into the fewest requests. */
  public List<DateRange> splitForLimit(DateRange range) {
    return range.splitEvery(requireNonNullElse(chunkDays, MAX_CHUNK_DAYS));
  }

  /** Returns a number of chunks that gives every worker as many as the others. */
  private static int fill(int workers, int usualCount, DateRange range) {
    int evenCount = Math.max(workers, usualCount / workers * workers);
    int affordable = Math.min(evenCount, Math.min(range.days(), REQUESTS_PER_SCAN));
    return Math.max(affordable, ceilDiv(range.days(), MAX_CHUNK_DAYS));
  }

  private static int ceilDiv(int dividend, int divisor) {
    return -Math.floorDiv(-dividend, divisor);
  }
}
