package io.github.sparkmixpanel.support.json;

import java.util.Arrays;

/** The distinct names in one JSON value, numbered as they first appear. They stay in the JSON. */
final class NameTable {

  private static final int SLOT_BITS = 10;
  private static final int SLOTS = 1 << SLOT_BITS;
  static final int MAX_NAMES = SLOTS / 2;

  private final int[] starts = new int[MAX_NAMES];
  private final int[] ends = new int[MAX_NAMES];

  /** Each name's first eight bytes, which settle most comparisons. */
  private final long[] prefixes = new long[MAX_NAMES];

  /** A hash table of ids plus one, so that 0 is a free slot. */
  private final short[] slots = new short[SLOTS];

  private byte[] json = new byte[0];
  private int count;
  private int totalBytes;

  void clear(byte[] nextJson) {
    json = nextJson;
    count = 0;
    totalBytes = 0;
    Arrays.fill(slots, (short) 0);
  }

  /** Returns -1 for one name too many. */
  int idOf(int from, int to) {
    long prefix = ByteSearch.firstEight(json, from, to);
    long hash = (prefix ^ json[to - 1] ^ (to - from) << Byte.SIZE) * 0x9E3779B97F4A7C15L;
    int slot = (int) (hash >>> (Long.SIZE - SLOT_BITS));
    for (; slots[slot] != 0; slot = (slot + 1) % SLOTS) {
      int id = slots[slot] - 1;
      if (prefixes[id] == prefix && Arrays.equals(json, starts[id], ends[id], json, from, to)) {
        return id;
      }
    }
    if (count == MAX_NAMES) {
      return -1;
    }

    starts[count] = from;
    ends[count] = to;
    prefixes[count] = prefix;
    totalBytes += to - from;
    slots[slot] = (short) (count + 1);
    return count++;
  }

  boolean isBefore(int one, int other) {
    return prefixes[one] == prefixes[other]
        ? Arrays.compareUnsigned(json, starts[one], ends[one], json, starts[other], ends[other]) < 0
        : Long.compareUnsigned(prefixes[one], prefixes[other]) < 0;
  }

  int count() {
    return count;
  }

  int totalBytes() {
    return totalBytes;
  }

  int start(int id) {
    return starts[id];
  }

  int length(int id) {
    return ends[id] - starts[id];
  }
}
