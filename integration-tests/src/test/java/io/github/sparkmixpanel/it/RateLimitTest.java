package io.github.sparkmixpanel.it;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.sandbox.Profile;
import io.github.sparkmixpanel.sandbox.RateLimits;
import io.github.sparkmixpanel.sandbox.Sandbox;
import io.github.sparkmixpanel.sandbox.Shop;
import java.io.IOException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.TreeSet;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Encoders;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class RateLimitTest {
  private static final LocalDate FROM = LocalDate.of(2025, 1, 1);
  private static final LocalDate TO = LocalDate.of(2025, 1, 31);

  /** A cold server notes its first request late, which would make the next ones look early. */
  @BeforeAll
  static void warmUp() throws IOException {
    try (Sandbox sandbox = Sandbox.builder().events(new Shop(1, 50)).start()) {
      EventRow.collect(LocalSpark.read(sandbox, FROM, FROM).load());
    }
  }

  @Test
  void aCohortOfManyPagesIsExactAndCostsOneQuery() throws Exception {
    try (Sandbox sandbox =
        Sandbox.builder()
            .pageSize(200)
            .latency(Duration.ofMillis(50))
            .queryLimits(new RateLimits(999, 1, 5))
            .start()) {
      DataFrameReader paying =
          LocalSpark.session()
              .read()
              .format("mixpanel")
              .options(sandbox.options())
              .option("cohort_id", 1);

      List<String> ids =
          paying.load("profiles").select("distinct_id").as(Encoders.STRING()).collectAsList();

      assertThat(new TreeSet<>(ids))
          .hasSameSizeAs(ids)
          .isEqualTo(
              sandbox
                  .profiles()
                  .filter(p -> !p.properties().get("plan").asString().equals("free"))
                  .map(Profile::distinctId)
                  .collect(toSet()));
      assertThat(sandbox.requests())
          .hasSizeGreaterThan(20)
          .allMatch(request -> request.status() == 200);
      assertThatThrownBy(() -> paying.option("max_rate_limit_wait", "0s").load("profiles").count())
          .hasMessageContainingAll("rate limit", "max_rate_limit_wait");
    }
  }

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
