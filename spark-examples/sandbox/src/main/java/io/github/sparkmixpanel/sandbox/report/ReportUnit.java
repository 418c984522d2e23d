package io.github.sparkmixpanel.sandbox.report;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Stream;

/** The length of a time series' periods. A period's key is its start. */
enum ReportUnit {
  HOUR(ChronoUnit.HOURS),
  DAY(ChronoUnit.DAYS),
  WEEK(ChronoUnit.WEEKS),
  MONTH(ChronoUnit.MONTHS);

  private final ChronoUnit length;

  ReportUnit(ChronoUnit length) {
    this.length = length;
  }

  String keyOf(Instant time) {
    return ReportDates.format(startOf(LocalDateTime.ofInstant(time, ZoneOffset.UTC)));
  }

  List<String> keysIn(ReportDates range) {
    return Stream.iterate(
            startOf(range.from().atStartOfDay()),
            start -> !start.toLocalDate().isAfter(range.to()),
            start -> start.plus(1, length))
        .map(ReportDates::format)
        .toList();
  }

  private LocalDateTime startOf(LocalDateTime time) {
    LocalDateTime midnight = time.truncatedTo(ChronoUnit.DAYS);
    return switch (this) {
      case HOUR -> time.truncatedTo(ChronoUnit.HOURS);
      case DAY -> midnight;
      case WEEK -> midnight.with(DayOfWeek.MONDAY);
      case MONTH -> midnight.withDayOfMonth(1);
    };
  }
}
