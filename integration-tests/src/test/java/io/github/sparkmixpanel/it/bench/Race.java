package io.github.sparkmixpanel.it.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The connector's time and an alternative's, in seconds, for the same work. */
record Race(String work, String against, double ours, double theirs) {
  private static final int WARM_UPS = 2;
  private static final int ROUNDS = 5;

  /** Long enough for the connector's pacing to forget the run before. */
  private static final Duration SHORTEST_TURN = Duration.ofMillis(1200);

  @FunctionalInterface
  interface Run {
    void run() throws Exception;
  }

  /** Runs the two in turn, and takes the median of each. */
  static Race of(String work, String against, Run ours, Run theirs) throws Exception {
    List<Double> own = new ArrayList<>();
    List<Double> other = new ArrayList<>();
    for (int round = 0; round < WARM_UPS + ROUNDS; round++) {
      own.add(seconds(ours));
      other.add(seconds(theirs));
    }
    return new Race(work, against, median(own), median(other));
  }

  private static double seconds(Run run) throws Exception {
    System.gc();
    long start = System.nanoTime();
    run.run();
    Duration taken = Duration.ofNanos(System.nanoTime() - start);
    Thread.sleep(Math.max(0, SHORTEST_TURN.minus(taken).toMillis()));
    return taken.toNanos() / 1e9;
  }

  private static double median(List<Double> times) {
    return times.stream().skip(WARM_UPS).sorted().toList().get(ROUNDS / 2);
  }

  String ratio() {
    return theirs >= ours
        ? String.format(Locale.ROOT, "%.2f times faster", theirs / ours)
        : String.format(Locale.ROOT, "%.2f times the time", ours / theirs);
  }

  String row() {
    return String.format(
        Locale.ROOT, "| %s | %.2f s | %s | %.2f s | %s |", work, ours, against, theirs, ratio());
  }
}
