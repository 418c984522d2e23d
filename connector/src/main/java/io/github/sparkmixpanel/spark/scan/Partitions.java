package io.github.sparkmixpanel.spark.scan;

import java.util.List;
import java.util.stream.IntStream;

/** Shares work among input partitions. */
public final class Partitions {
  private Partitions() {}

  /** Deals items out like cards, into at most so many hands and none of them empty. */
  public static <T> List<List<T>> deal(List<T> items, int hands) {
    return IntStream.range(0, Math.min(hands, items.size()))
        .mapToObj(
            hand ->
                IntStream.iterate(hand, i -> i < items.size(), i -> i + hands)
                    .mapToObj(items::get)
                    .toList())
        .toList();
  }

  /** Puts dealt items back in their first order. */
  public static <T> List<T> gather(List<List<T>> hands) {
    int count = hands.stream().mapToInt(List::size).sum();
    return IntStream.range(0, count)
        .mapToObj(i -> hands.get(i % hands.size()).get(i / hands.size()))
        .toList();
  }
}
