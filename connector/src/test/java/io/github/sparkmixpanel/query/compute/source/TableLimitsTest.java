package io.github.sparkmixpanel.query.compute.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.query.InsightsQuery;
import io.github.sparkmixpanel.query.compute.rules.CompiledReport;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class TableLimitsTest {

  private static final DateRange HELD =
      new DateRange(LocalDate.of(2026, 1, 1), LocalDate.of(2026, 1, 10));
  private static final Instant SYNCED = Instant.parse("2026-01-10T12:00:00Z");
  private static final TableLimits TABLE =
      new TableLimits(
          "events", Optional.of(HELD), List.of(), ZoneOffset.UTC, Optional.of(SYNCED), false);

  @Test
  void aDayThatHasEndedSinceTheLastSyncIsWarnedOf() {
    assertThat(TABLE.warningsFor(report("2026-01-10", "UTC", "2026-01-11T09:00:00Z")))
        .singleElement()
        .asString()
        .contains("2026-01-10T12:00:00Z", "later events of 2026-01-10");
  }

  @Test
  void todayInAZoneAheadIsNoMissingDay() {
    assertThat(TABLE.warningsFor(report("2026-01-11", "Pacific/Auckland", "2026-01-10T12:05:00Z")))
        .isEmpty();
  }

  @Test
  void aDayThatBeginsBeforeTheTablesFirstIsMissing() {
    assertThat(TABLE.warningsFor(report("2026-01-01", "Pacific/Auckland", "2026-01-10T12:05:00Z")))
        .singleElement()
        .asString()
        .contains("reads 2026-01-01, which the table events lacks");
  }

  private static CompiledReport report(String day, String zone, String now) {
    return CompiledReport.Definition.of(
            InsightsQuery.of("Buy")
                .source("events")
                .from(LocalDate.parse(day))
                .to(LocalDate.parse(day))
                .reportTimezone(ZoneId.of(zone)),
            Instant.parse(now))
        .compile();
  }
}
