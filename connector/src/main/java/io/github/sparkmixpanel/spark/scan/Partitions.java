package io.github.sparkmixpanel.spark.scan;

import java.util.List;
import java.util.stream.IntStream;

/** Shares work among input partitions. */
public final class Partitions {
  private Partitions() {}

  /** Shares the items in turn among at most this many groups, none of them empty. */
  public static <T> List<List<T>> roundRobin(List<T> items, int groups) {
    return IntStream.range(0, Math.min(groups, items.size()))
        .mapToObj(
            group ->
                IntStream.iterate(group, i -> i < items.size(), i -> i + groups)
                    .mapToObj(items::get)
                    .toList())
        .toList();
  }

  /**
   * Reverses {@link #roundRobin}: returns the first item of each group, then the second, and so on.
   */
  public static <T> List<T> inOriginalOrder(List<List<T>> groups) {
    return IntStream.range(0, groups.stream().mapToInt(List::size).max().orElse(0))
        .boxed()
        .flatMap(
            turn ->
                groups.stream().filter(group -> turn < group.size()).map(group -> group.get(turn)))
        .toList();
  }
}
