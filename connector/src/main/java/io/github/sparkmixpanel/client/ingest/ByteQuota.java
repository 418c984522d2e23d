package io.github.sparkmixpanel.client.ingest;

import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Predicate;

/** Keeps the bytes of any minute within a limit. */
public final class ByteQuota {
  /** A project's limit, before compression. */
  public static final long PER_MINUTE = 2_000_000_000L;

  private static final long MINUTE = Duration.ofMinutes(1).toMillis();

  /**
   * Bytes that count for so many more milliseconds. Unlike a time, that holds on another machine.
   */
  public record Spent(long bytes, long millisLeft) implements Serializable {}

  private record Entry(long bytes, long until, boolean isOwn) {}

  private final long limit;
  private final LongSupplier millis;
  private final List<Entry> entries = new ArrayList<>();

  public ByteQuota(long limit) {
    this(limit, () -> System.nanoTime() / 1_000_000);
  }

  ByteQuota(long limit, LongSupplier millis) {
    this.limit = limit;
    this.millis = millis;
  }

  /** Counts what was sent elsewhere. */
  public synchronized void add(Spent spent) {
    entries.add(
        new Entry(spent.bytes(), millis.getAsLong() + spent.millisLeft(), /* isOwn= */ false));
  }

  /** Returns what still counts, in the order in which it will stop. */
  public List<Spent> spent() {
    return counting(entry -> true);
  }

  /** The same, less what was {@linkplain #add added}. */
  public List<Spent> spentHere() {
    return counting(Entry::isOwn);
  }

  /** Books the bytes at the first moment at which they fit, and returns how far off that is. */
  synchronized Duration reserve(long bytes) {
    List<Spent> counting = spent();
    long excess = bytes + counting.stream().mapToLong(Spent::bytes).sum() - limit;
    long wait = 0;
    for (int i = 0; excess > 0 && i < counting.size(); i++) {
      excess -= counting.get(i).bytes();
      wait = counting.get(i).millisLeft();
    }
    entries.add(new Entry(bytes, millis.getAsLong() + wait + MINUTE, /* isOwn= */ true));
    return Duration.ofMillis(wait);
  }

  private synchronized List<Spent> counting(Predicate<Entry> wanted) {
    long now = millis.getAsLong();
    entries.removeIf(entry -> entry.until() <= now);
    return entries.stream()
        .filter(wanted)
        .sorted(Comparator.comparingLong(Entry::until))
        .map(entry -> new Spent(entry.bytes(), entry.until() - now))
        .toList();
  }
}
