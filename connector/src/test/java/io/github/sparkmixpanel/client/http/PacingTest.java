package io.github.sparkmixpanel.client.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.client.context.PacingSlot;
import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.option.Region;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PacingTest {
  @Test
  void processesNeverShareASlot() {
    Duration slot = ExportLimiter.SPACING;
    Instant now = Instant.parse("2026-01-01T00:00:00.123Z");
    List<Long> starts =
        IntStream.range(0, 5)
            .mapToObj(index -> new PacingSlot(index, 5).untilNextSlot(now, slot).toMillis())
            .sorted()
            .toList();

    assertThat(IntStream.range(1, 5).mapToObj(i -> starts.get(i) - starts.get(i - 1)))
        .containsOnly(slot.toMillis());
    assertThat(starts.get(0)).isLessThan(slot.toMillis());
    assertThat(PacingSlot.ONLY.untilNextSlot(now, slot)).isZero();
  }

  @Test
  void aCancelledCallerGivesUpItsTurn() {
    ExportLimiter limiter = new ExportLimiter();
    ApiRequest request = ApiRequest.get("A test", ApiFamily.EXPORT, "/export");
    RequestLimiter.Pass first = limiter.enter(request, new RequestContext(message -> {}));
    RequestContext cancelled = new RequestContext(message -> {});
    cancelled.cancel();

    assertThatThrownBy(() -> limiter.enter(request, cancelled))
        .isInstanceOf(CancelledException.class);
    first.sent();
    assertThatThrownBy(() -> limiter.enter(request, cancelled))
        .isInstanceOf(CancelledException.class);
    assertThat(limiter.enter(request, new RequestContext(message -> {}))).isNotNull();
  }

  @ParameterizedTest
  @CsvSource({
    "EXPORT, US, https://data.mixpanel.com/api/2.0",
    "EXPORT, EU, https://data-eu.mixpanel.com/api/2.0",
    "EXPORT, IN, https://data-in.mixpanel.com/api/2.0",
    "QUERY, US, https://mixpanel.com/api/query",
    "APP, EU, https://eu.mixpanel.com/api/app"
  })
  void eachRegionHasItsHosts(ApiFamily family, Region region, String url) {
    assertThat(family.url(region, null)).isEqualTo(url);
  }
}
