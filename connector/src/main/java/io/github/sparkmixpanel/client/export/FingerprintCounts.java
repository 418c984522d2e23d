package io.github.sparkmixpanel.client.export;

import io.github.sparkmixpanel.support.io.ScratchFile;
import java.nio.LongBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A hash table of fingerprints in a mapped file, so that the heap stays flat however many rows came
 * before a break. Each entry counts how often its row was delivered, and how often it has been met
 * again in the current pass.
 */
final class FingerprintCounts implements AutoCloseable {
  private static final int HIGH = 0;
  private static final int LOW = 1;
  private static final int DELIVERED = 2;
  private static final int MET = 3;
  private static final int FIELDS = 4;

  /** One mapping holds at most 2 GB. */
  private static final int SLOTS_PER_SEGMENT = 1 << 25;

  private final ScratchFile file;
  private final List<LongBuffer> segments = new ArrayList<>();
  private final long slots;

  FingerprintCounts(long capacity, Path scratchFolder) {
    file = new ScratchFile(scratchFolder);
    slots = capacity + capacity / 2 + 1;
    for (long first = 0; first < slots; first += SLOTS_PER_SEGMENT) {
      int size = (int) Math.min(SLOTS_PER_SEGMENT, slots - first) * FIELDS * Long.BYTES;
      segments.add(file.map(first * FIELDS * Long.BYTES, size).asLongBuffer());
    }
  }

  /** Returns true if the row matches an earlier delivery that this pass has not matched yet. */
  boolean meet(Fingerprint row) {
    long slot = slotOf(row);
    long met = get(slot, MET);
    if (met == get(slot, DELIVERED)) {
      return false;
    }
    set(slot, MET, met + 1);
    return true;
  }

  /** Records deliveries of a row, which count as met in this pass. */
  void deliver(Fingerprint row, long times) {
    long slot = slotOf(row);
    set(slot, HIGH, row.high());
    set(slot, LOW, row.low());
    set(slot, DELIVERED, get(slot, DELIVERED) + times);
    set(slot, MET, get(slot, MET) + times);
  }

  void beginPass() {
    for (long slot = 0; slot < slots; slot++) {
      set(slot, MET, 0);
    }
  }

  void copyTo(FingerprintCounts larger) {
    for (long slot = 0; slot < slots; slot++) {
      if (get(slot, DELIVERED) > 0) {
        larger.deliver(new Fingerprint(get(slot, HIGH), get(slot, LOW)), get(slot, DELIVERED));
      }
    }
  }

  @Override
  public void close() {
    file.close();
  }

  /** Returns the row's slot, or the free one where it belongs. */
  private long slotOf(Fingerprint row) {
    long slot = Math.floorMod(row.low(), slots);
    while (get(slot, DELIVERED) > 0
        && (get(slot, HIGH) != row.high() || get(slot, LOW) != row.low())) {
      slot = (slot + 1) % slots;
    }
    return slot;
  }

  private long get(long slot, int field) {
    return segment(slot).get(index(slot, field));
  }

  private void set(long slot, int field, long value) {
    segment(slot).put(index(slot, field), value);
  }

  private LongBuffer segment(long slot) {
    return segments.get((int) (slot / SLOTS_PER_SEGMENT));
  }

  private static int index(long slot, int field) {
    return (int) (slot % SLOTS_PER_SEGMENT) * FIELDS + field;
  }
}
