package io.github.sparkmixpanel.chart;

import io.github.sparkmixpanel.SqlResult;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.text.TextTable.Figure;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A report's rows, written for people. A cell is a {@code String} or a {@link Figure}. */
public record ReadableTable(List<String> headings, List<List<Object>> rows) {
  private static final DateTimeFormatter HOUR =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT).withZone(ZoneOffset.UTC);
  private static final Map<String, String> SHORT_HEADINGS =
      Map.of(
          "step_conv_ratio", "of previous",
          "overall_conv_ratio", "of first",
          "avg_time_from_start", "from start");

  /** A breakdown may have any name, so its heading and its values are left alone. */
  static ReadableTable of(SqlResult result, List<String> breakdowns) {
    List<String> columns = result.columns();
    List<String> headings =
        Lists.map(columns, column -> breakdowns.contains(column) ? column : heading(column));
    return new ReadableTable(headings, Lists.map(result.rows(), row -> cells(columns, row)));
  }

  static String text(@Nullable Object value) {
    if ("$mp_uncommon_flows_events".equals(value)) {
      return "Other events";
    }
    return value instanceof Instant time ? HOUR.format(time) : Objects.toString(value, "");
  }

  private static String heading(String column) {
    return SHORT_HEADINGS.getOrDefault(column, column.replace('_', ' '));
  }

  private static List<Object> cells(List<String> columns, List<@Nullable Object> row) {
    return IntStream.range(0, columns.size())
        .<Object>mapToObj(
            i ->
                row.get(i) instanceof Number number
                    ? new Figure(datum(columns.get(i), number.doubleValue()).text())
                    : text(row.get(i)))
        .toList();
  }

  private static Datum datum(String column, double number) {
    return switch (column) {
      case "rate", "step_conv_ratio", "overall_conv_ratio", "conversion_rate_change" ->
          Datum.share(number);
      case "avg_time", "avg_time_from_start" -> Datum.duration(number);
      default -> Datum.amount(number);
    };
  }
}
