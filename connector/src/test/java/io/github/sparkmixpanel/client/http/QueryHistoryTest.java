package io.github.sparkmixpanel.client.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;
import okhttp3.Headers;
import org.junit.jupiter.api.Test;

class QueryHistoryTest {
  private static final String POLICY =
      "\"project\";q=3;w=3600, \"project-concurrency\";q=5;qu=\"concurrent-requests\"";
  private static final RateLimitHeaders HOURLY =
      headers("\"project\";r=0;t=3600, \"project-concurrency\";r=3");

  private Instant now = Instant.parse("2026-01-01T00:00:00Z");
  private final QueryHistory history = new QueryHistory(() -> now);

  @Test
  void whenThisProcessFilledTheQuotaItWaitsForItsOldestQuery() {
    for (int i = 0; i < 3; i++) {
      history.record();
      now = now.plus(Duration.ofMinutes(19));
    }
    assertThat(history.untilRoom()).as("before a 429 names the quota").isEmpty();

    assertThat(history.waitAfter(HOURLY)).contains(Duration.ofSeconds(190));
    assertThat(history.untilRoom()).contains(Duration.ofSeconds(190));
    now = now.plusSeconds(190);
    assertThat(history.untilRoom()).isEmpty();
  }

  @Test
  void whenOthersFilledItThePauseDoublesUpToTheWindow() {
    history.refund(history.record());

    assertThat(Stream.generate(() -> history.waitAfter(HOURLY).orElseThrow().toMinutes()).limit(3))
        .containsExactly(20L, 40L, 60L);
    history.accepted();
    assertThat(history.waitAfter(HOURLY)).contains(Duration.ofMinutes(20));
  }

  @Test
  void otherRefusalsNeverWaitTheBlanketHour() {
    assertThat(history.waitAfter(headers("\"project\";r=12, \"project-concurrency\";r=0;t=10")))
        .contains(Duration.ofSeconds(10));
    assertThat(history.waitAfter(new RateLimitHeaders(Headers.of("Retry-After", "3600"), "")))
        .contains(Duration.ofSeconds(60));
    assertThat(history.waitAfter(new RateLimitHeaders(Headers.of(), ""))).isEmpty();
    assertThat(
            history.waitAfter(
                new RateLimitHeaders(Headers.of(), "(121/120 queries running in the last hour)")))
        .contains(Duration.ofSeconds(30));
  }

  private static RateLimitHeaders headers(String state) {
    return new RateLimitHeaders(
        Headers.of("RateLimit-Policy", POLICY, "RateLimit", state, "Retry-After", "3600"), "");
  }
}
