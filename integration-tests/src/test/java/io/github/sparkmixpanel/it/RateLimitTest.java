package io.github.sparkmixpanel.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.sandbox.RateLimits;
import io.github.sparkmixpanel.sandbox.Sandbox;
import io.github.sparkmixpanel.sandbox.Shop;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;

class RateLimitTest {
  private static final LocalDate FROM = LocalDate.of(2025, 1, 1);
  private static final LocalDate TO = LocalDate.of(2025, 1, 31);

  @Test
  void aMonthReadInParallelIsExactAndDrawsNo429() throws Exception {
    try (Sandbox sandbox =
        Sandbox.builder().events(new Shop(1, 50)).exportLimits(RateLimits.EXPORT).start()) {
      List<EventRow> rows = EventRow.collect(LocalSpark.read(sandbox, FROM, TO).load());

      EventRow.assertSameEvents(rows, sandbox.truth(FROM, TO));
      assertThat(sandbox.requests())
          .hasSizeGreaterThan(RateLimits.EXPORT.perSecond())
          .allMatch(request -> request.status() == 200);
    }
  }
}
