package io.github.sparkmixpanel;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.fetch.EndedPart;
import java.time.LocalDate;
import java.util.Optional;

/**
 * One chunk of days, one page of profiles or one file.
 *
 * @param label names it for people, such as {@code 2025-01-01 to 2025-01-07} or {@code page 3}
 * @param fromDate the first day of a chunk
 * @param toDate the last day of a chunk
 * @param failure why its rows are missing
 */
public record FetchPart(
    String label,
    Optional<LocalDate> fromDate,
    Optional<LocalDate> toDate,
    Optional<MixpanelException> failure) {

  static FetchPart of(EndedPart part) {
    return new FetchPart(
        part.label(),
        part.days().map(DateRange::first),
        part.days().map(DateRange::last),
        part.failure());
  }

  public boolean succeeded() {
    return failure.isEmpty();
  }
}
