package io.github.sparkmixpanel.sandbox;

import java.time.LocalDate;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;

/** Random choices that depend only on what they are for, so nothing has to be remembered. */
final class Dice {
  private final SplittableRandom random;

  private Dice(long state) {
    random = new SplittableRandom(state);
  }

  static Dice of(long seed, String purpose, LocalDate day, int number) {
    long state = seed;
    for (long part : new long[] {purpose.hashCode(), day.toEpochDay(), number}) {
      state = new SplittableRandom(state).nextLong() ^ part;
    }
    return new Dice(state);
  }

  /** Both bounds are inclusive. */
  int between(int low, int high) {
    return random.nextInt(low, high + 1);
  }

  boolean percent(int chance) {
    return random.nextInt(100) < chance;
  }

  /** Picks earlier choices more often than later ones. */
  <T> T favouringFirst(List<T> choices) {
    return choices.get(Math.min(random.nextInt(choices.size()), random.nextInt(choices.size())));
  }

  String hexId() {
    return HexFormat.of().toHexDigits(random.nextLong());
  }
}
