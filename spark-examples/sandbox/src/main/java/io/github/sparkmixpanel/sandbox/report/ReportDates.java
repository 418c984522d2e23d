package io.github.sparkmixpanel.sandbox.report;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** The UTC days of a report, both inclusive. */
record ReportDates(LocalDate from, LocalDate to) {
  private static final int MAX_DAYS = 3650;
  private static final DateTimeFormatter SECONDS =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss'+00:00'", Locale.ROOT);
  static final DateTimeFormatter MICROSECONDS =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSS'+00:00'", Locale.ROOT);

  static ReportDates of(Clause time, LocalDate today) {
    ReportDates range =
        time.get("dateRangeType").oneOf("in the last", "between").equals("between")
            ? between(time.only("dateRangeType", "unit", "value").get("value"))
            : last(time.only("dateRangeType", "unit", "window").get("window"), today);
    if (ChronoUnit.DAYS.between(range.from, range.to) >= MAX_DAYS) {
      throw Unanswerable.notComputed(time.path() + " of more than " + MAX_DAYS + " days");
    }
    return range;
  }

  static String format(LocalDateTime time) {
    return SECONDS.format(time);
  }

  /** The first instant after the range. */
  Instant end() {
    return to.plusDays(1).atStartOfDay().toInstant(ZoneOffset.UTC);
  }

  JsonNode toJson() {
    return JsonNodeFactory.instance
        .objectNode()
        .put("from_date", format(from.atStartOfDay()))
        .put(
            "to_date",
            MICROSECONDS.format(to.atTime(LocalTime.MAX.truncatedTo(ChronoUnit.MILLIS))));
  }

  private static ReportDates between(Clause value) {
    List<Clause> ends = value.items(2, 2);
    ReportDates range = new ReportDates(ends.get(0).date(), ends.get(1).date());
    value.expect(!range.from.isAfter(range.to), "in order");
    return range;
  }

  private static ReportDates last(Clause window, LocalDate today) {
    window.only("unit", "value").get("unit").oneOf("day");
    return new ReportDates(today.minusDays(window.get("value").positiveInt() - 1L), today);
  }
}
