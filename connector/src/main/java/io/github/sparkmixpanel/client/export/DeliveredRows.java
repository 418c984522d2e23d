package io.github.sparkmixpanel.client.export;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Remembers which rows Spark received before a transfer broke, so that the next attempt skips
 * exactly those, in whatever order they come and however many are true duplicates.
 *
 * <p>Rows are compared by all their content, not by {@code event_id}: two versions of one event
 * share an id, and skipping the wrong one would repeat the other. Only what an identity merge
 * rewrites is left out of the comparison.
 */
final class DeliveredRows implements AutoCloseable {
  private final EventHasher hasher = new EventHasher();
  private final Path scratchFolder;
  private @Nullable FingerprintCounts counts;
  private long delivered;
  private long unmet;

  DeliveredRows(Path scratchFolder) {
    this.scratchFolder = scratchFolder;
  }

  /**
   * Returns true if the event is new, and counts it as delivered. Costs nothing until a transfer
   * breaks.
   */
  boolean admit(ExportedEvent event) {
    if (counts != null && unmet > 0 && counts.meet(hasher.fingerprint(event))) {
      unmet--;
      return false;
    }
    delivered++;
    return true;
  }

  /**
   * Records what a broken attempt delivered, given every event that it passed to {@link #admit}.
   */
  void recall(EventStream attempt) {
    FingerprintCounts larger = new FingerprintCounts(delivered, scratchFolder);
    if (counts != null) {
      counts.copyTo(larger);
      counts.close();
    }
    counts = larger;
    larger.beginPass();
    for (ExportedEvent event = attempt.next(); event != null; event = attempt.next()) {
      Fingerprint row = hasher.fingerprint(event);
      if (!larger.meet(row)) {
        larger.deliver(row, 1);
      }
    }
    larger.beginPass();
    unmet = delivered;
  }

  /** Returns how many delivered rows the current attempt has not shown again. */
  long unmet() {
    return unmet;
  }

  @Override
  public void close() {
    if (counts != null) {
      counts.close();
    }
  }
}
