package io.github.sparkmixpanel;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.client.report.ReportResult;
import io.github.sparkmixpanel.support.Internal;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/**
 * A report's rows, and what Mixpanel said about them.
 *
 * @param table the columns of the report's DataFrame; a DATE is a {@code LocalDate} and a TIMESTAMP
 *     an {@code Instant}
 * @param computedAt as Mixpanel wrote it
 * @param headers the names of the levels that Mixpanel's reply nests
 * @param meta a JSON object, with such notes as the sampling factor
 */
public record QueryResult(
    SqlResult table,
    Optional<String> computedAt,
    Optional<LocalDate> fromDate,
    Optional<LocalDate> toDate,
    List<String> headers,
    String meta) {
  /** Returns the result of a computed report, of which Mixpanel said nothing. */
  @Internal
  public static QueryResult of(SqlResult table) {
    return new QueryResult(
        table, Optional.empty(), Optional.empty(), Optional.empty(), List.of(), "{}");
  }

  static QueryResult of(ReportResult result) {
    return new QueryResult(
        SqlResult.of(result.table()),
        result.computedAt(),
        result.dateRange().map(DateRange::first),
        result.dateRange().map(DateRange::last),
        result.headers(),
        result.meta());
  }
}
