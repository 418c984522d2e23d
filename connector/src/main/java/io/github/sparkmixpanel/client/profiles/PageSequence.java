package io.github.sparkmixpanel.client.profiles;

import java.io.Serializable;
import java.util.OptionalInt;

/** One worker's share of a session: every {@code stride}-th page from {@code start}. */
public record PageSequence(ProfileSession session, int start, int stride) implements Serializable {
  /** Returns the page to read after one that held so many profiles. */
  OptionalInt after(int page, int count) {
    int lastKnown = session.knownPages() - 1;
    if (page >= lastKnown) {
      // The worker that reads the last known page goes on until it gets a page that is not full.
      return session.mayContinueAfter(count) ? OptionalInt.of(page + 1) : OptionalInt.empty();
    }
    return count > 0 && page + stride <= lastKnown
        ? OptionalInt.of(page + stride)
        : OptionalInt.empty();
  }
}
