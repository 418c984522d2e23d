package io.github.sparkmixpanel.spark.scan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PacingSlotsTest {
  @ParameterizedTest
  @ValueSource(strings = {"0 1", "0 2", "3 1", "10 4 7"})
  void executorsGetASlotEachWhicheverWereReplaced(String ids) {
    List<String> executors = List.of(ids.split(" "));
    List<String> live = List.of(("driver " + ids).split(" "));

    assertThat(executors.stream().map(id -> PacingSlots.place(id, live) % executors.size()))
        .doesNotHaveDuplicates();
  }

  @Test
  void theIdDecidesWhereTheOthersAreUnknown() {
    assertThat(PacingSlots.place("5", List.of())).isEqualTo(5);
  }
}
