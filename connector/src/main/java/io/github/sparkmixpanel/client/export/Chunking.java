package io.github.sparkmixpanel.client.export;

import static io.github.sparkmixpanel.option.declared.EventOptions.MAX_CHUNK_DAYS;
import static java.util.Objects.requireNonNullElse;

import java.io.Serializable;
import java.time.LocalDate;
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

  /** Splits ranges that share one scan's budget. */
  public List<DateRange> split(List<DateRange> ranges) {
    if (ranges.size() == 1) {
      return split(ranges.get(0));
    }
    int days = width(DateRange.daysIn(ranges));
    return ranges.stream().flatMap(range -> range.splitEvery(days).stream()).toList();
  }

  /** Splits a range that will be read whole, in parallel. */
  public List<DateRange> split(DateRange range) {
    List<DateRange> chunks = range.splitEvery(width(range.days()));
    return maxWorkers == null || chunkDays != null
        ? chunks
        : range.splitInto(fill(maxWorkers, chunks.size(), range));
  }

  /**
   * Covers days, given in order, with few requests. A request may take in days between them, as
   * those cost less than another request.
   */
  public List<DateRange> cover(List<LocalDate> days) {
    int width = width(days.size());
    List<DateRange> chunks = cover(days, width);
    while (chunkDays == null && chunks.size() > REQUESTS_PER_SCAN && width < MAX_CHUNK_DAYS) {
      chunks = cover(days, ++width);
    }
    return chunks;
  }

  private static List<DateRange> cover(List<LocalDate> days, int width) {
    return DateRange.join(days, (chunk, day) -> day.isBefore(chunk.first().plusDays(width)));
  }

  /** Splits a range of which few rows are wanted, so into the fewest requests. */
  public List<DateRange> splitWide(DateRange range) {
    return range.splitEvery(requireNonNullElse(chunkDays, MAX_CHUNK_DAYS));
  }

  private int width(int daysInAll) {
    int affordable = Math.max(USUAL_DAYS, ceilDiv(daysInAll, REQUESTS_PER_SCAN));
    return requireNonNullElse(chunkDays, Math.min(affordable, MAX_CHUNK_DAYS));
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
