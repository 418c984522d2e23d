package io.github.sparkmixpanel.client.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IngestionBackoffTest {
  @ParameterizedTest
  @CsvSource({"0, 2", "1, 4", "4, 32", "5, 60", "99, 60"})
  void thePauseDoublesToAMinuteWithOneToFiveSecondsMore(int attempt, int seconds) {
    assertThat(Retries.ofIngestion(attempt))
        .isBetween(Duration.ofSeconds(seconds + 1), Duration.ofSeconds(seconds + 5));
  }
}
