package io.github.sparkmixpanel.client.export;

import static io.github.sparkmixpanel.testing.Exports.events;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.support.io.Folders;
import io.github.sparkmixpanel.testing.Exports;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class DeliveredRowsTest {
  @Property(seed = "1", tries = 300)
  void anyBreaksInAnyOrderDeliverExactlyTheExport(
      @ForAll @Size(max = 40) List<@IntRange(max = 9) Integer> export,
      @ForAll @IntRange(max = 4) int breaks,
      @ForAll Random random) {
    List<String> delivered = new ArrayList<>();
    try (DeliveredRows deliveries = new DeliveredRows(Folders.temporary())) {
      for (int attempt = 0; attempt <= breaks; attempt++) {
        List<Integer> sent = new ArrayList<>(export);
        Collections.shuffle(sent, random);
        sent = attempt == breaks ? sent : sent.subList(0, random.nextInt(sent.size() + 1));
        EventStream events = streamOf(sent);
        for (ExportedEvent event = events.next(); event != null; event = events.next()) {
          if (deliveries.admit(event)) {
            delivered.add(event.insertId().text());
          }
        }
        if (attempt < breaks) {
          deliveries.recall(streamOf(sent));
        }
      }
      assertThat(deliveries.unmet()).isZero();
    }
    assertThat(delivered)
        .containsExactlyInAnyOrderElementsOf(export.stream().map(n -> "i" + n).toList());
  }

  private static EventStream streamOf(List<Integer> numbers) {
    return Exports.streamOf(events(numbers.stream().mapToInt(n -> n).toArray()));
  }
}
