package io.github.sparkmixpanel.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RateLimiterTest {
  private RateLimiter limiter = RateLimiter.forExports(RateLimits.EXPORT);

  @Test
  void theSecondRolls() {
    assertThat(Stream.of(800, 900, 950, 1100, 1799, 1800, 1850).map(this::admitsAtMillis))
        .containsExactly(true, true, true, false, false, true, false);
  }

  @Test
  void theHourRolls() {
    assertThat(IntStream.range(0, 60).mapToObj(second -> admitsAtMillis(second * 1000)))
        .containsOnly(true);
    assertThat(Stream.of(3_599_999, 3_600_000, 3_600_500).map(this::admitsAtMillis))
        .containsExactly(false, true, false);
  }

  @Test
  void aScaledHourLeavesTheSecondAsItIs() {
    limiter = RateLimiter.forExports(new RateLimits(1, 2, 9).withHourOf(Duration.ofSeconds(5)));

    assertThat(Stream.of(0, 999, 1000, 4999, 5000).map(this::admitsAtMillis))
        .containsExactly(true, false, true, false, true);
  }

  private boolean admitsAtMillis(int millis) {
    try {
      limiter.enter(Instant.ofEpochMilli(millis), true);
      limiter.leave();
      return true;
    } catch (Refusal refusal) {
      return false;
    }
  }
}
