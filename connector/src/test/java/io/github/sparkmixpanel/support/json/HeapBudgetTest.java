package io.github.sparkmixpanel.support.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.error.DataException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HeapBudgetTest {
  @ParameterizedTest
  @CsvSource({"64, 16", "512, 256", "1024, 640", "4096, '2,944'"})
  void theLimitGrowsWithTheHeap(long heapMegabytes, String limit) {
    HeapBudget budget = new HeapBudget("The report", heapMegabytes << 20);

    assertThatThrownBy(() -> budget.charge(heapMegabytes << 20))
        .hasMessageStartingWith("The report got a reply that needs more than " + limit + " MB");
  }

  @Test
  void oneLongStringNeedsRoomForItsCopies() {
    byte[] json = ("{\"a\":\"€" + "x".repeat(300_000) + "\"}").getBytes(UTF_8);

    assertThatThrownBy(() -> new HeapBudget("It", 8 << 20).parse(json))
        .isInstanceOf(DataException.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"{}", "[]", "{\"a\":1}", "0.5", "\"a\"", "7"})
  void whatASmallHeapRefusesALargerOneReads(String item) {
    byte[] json = ("[" + (item + ",").repeat(99_999) + item + "]").getBytes(UTF_8);

    assertThatThrownBy(() -> new HeapBudget("It", 8 << 20).parse(json))
        .isInstanceOf(DataException.class);
    assertThat(new HeapBudget("It", 128 << 20).parse(json).size()).isEqualTo(100_000);
  }
}
