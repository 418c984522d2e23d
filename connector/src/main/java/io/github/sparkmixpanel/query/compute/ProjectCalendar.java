package io.github.sparkmixpanel.query.compute;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.query.Span;
import io.github.sparkmixpanel.query.Unit;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalAdjusters;

/** The project's days and weeks, and the moment at which a report is computed. */
public record ProjectCalendar(ZoneId zone, DayOfWeek weekStart, Instant now) {
  public LocalDate today() {
    return LocalDate.ofInstant(now, zone);
  }

  public LocalDate dayOf(long time) {
    return LocalDate.ofInstant(Instant.ofEpochMilli(time), zone);
  }

  public long startOf(LocalDate day) {
    return day.atStartOfDay(zone).toInstant().toEpochMilli();
  }

  public long endOf(LocalDate day) {
    return startOf(day.plusDays(1));
  }

  /** Returns the first day of the week, month or quarter that a day is in. */
  public LocalDate floor(LocalDate day, Unit unit) {
    return switch (unit) {
      case WEEK -> day.with(TemporalAdjusters.previousOrSame(weekStart));
      case MONTH -> day.withDayOfMonth(1);
      case QUARTER -> day.with(IsoFields.DAY_OF_QUARTER, 1);
      default -> day;
    };
  }

  /** Counts on the calendar, where months differ in length. */
  public static LocalDate plus(LocalDate day, long count, Unit unit) {
    return switch (unit) {
      case WEEK -> day.plusWeeks(count);
      case MONTH -> day.plusMonths(count);
      case QUARTER -> day.plusMonths(3 * count);
      case YEAR -> day.plusYears(count);
      default -> day.plusDays(count);
    };
  }

  /** Windows do not follow the calendar: a day is 24 hours, and a month 30 days. */
  public static long millis(long count, Unit unit) {
    Duration one =
        switch (unit) {
          case SECOND -> Duration.ofSeconds(1);
          case MINUTE -> Duration.ofMinutes(1);
          case HOUR -> Duration.ofHours(1);
          case WEEK -> Duration.ofDays(7);
          case MONTH -> Duration.ofDays(30);
          default -> Duration.ofDays(1);
        };
    return count * one.toMillis();
  }

  /** Returns the last so many days, weeks or months, of which today is the last day. */
  DateRange recent(Span span) {
    long days = millis(span.count(), span.unit()) / millis(1, Unit.DAY);
    return new DateRange(today().minusDays(days - 1), today());
  }
}
