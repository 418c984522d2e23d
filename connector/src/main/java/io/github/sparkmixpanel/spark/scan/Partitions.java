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

  /** Reverses {@link #roundRobin}: returns the items in their original order. */
  public static <T> List<T> inOriginalOrder(List<List<T>> groups) {
    int count = groups.stream().mapToInt(List::size).sum();
    return IntStream.range(0, count)
        .mapToObj(i -> groups.get(i % groups.size()).get(i / groups.size()))
        .toList();
  }
}
