package io.github.sparkmixpanel.spark.compute;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.spark.compat.FrameRows;
import io.github.sparkmixpanel.testing.Sparks;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class BlockShuffleTest {
  /** Several runs of each task overlap, and one user fills many blocks, partly at one instant. */
  @Test
  void eachUsersEventsComeTogetherInOrderAndOnce() {
    int count = 120_000;
    Dataset<Row> rows =
        Sparks.spark()
            .range(0, count, 1, 2)
            .selectExpr(
                "if(id % 3 = 0, 'bot', string(id % 997))",
                "string(id)",
                "string(id)",
                "''",
                "string(NULL)",
                "repeat(' ', 500)",
                "2",
                "if(id % 6 = 0, 0, xxhash64(id) % 50)");

    List<List<String>> partitions =
        BlockShuffle.of(FrameRows.of(rows))
            .mapPartitions(
                blocks ->
                    List.of(
                            Stream.generate(BlockShuffle.merge(blocks))
                                .takeWhile(Objects::nonNull)
                                .map(BlockShuffleTest::describe)
                                .toList())
                        .iterator())
            .collect();

    List<String> events = partitions.stream().flatMap(List::stream).toList();
    Map<String, List<String>> byUser =
        events.stream()
            .collect(groupingBy(event -> event.split(" ")[0], LinkedHashMap::new, toList()));
    assertThat(events.stream().distinct().count()).isEqualTo(count);
    assertThat(
            byUser.values().stream().flatMap(own -> own.stream().sorted()).toList().equals(events))
        .isTrue();
  }

  private static String describe(PackedEvent packed) {
    return packed.user() + " " + (packed.micros() + 500) + " " + packed.name();
  }
}
