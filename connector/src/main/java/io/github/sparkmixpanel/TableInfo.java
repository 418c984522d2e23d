package io.github.sparkmixpanel;

import java.time.Instant;
import java.time.LocalDate;
import java.util.Optional;

/**
 * A stored table.
 *
 * @param type {@code events}, {@code profiles} or {@code other}
 * @param fromDate the first day ever fetched into it
 * @param toDate the last day ever fetched into it
 */
public record TableInfo(
    String name,
    String type,
    long rowCount,
    Optional<Instant> fetchedAt,
    Optional<LocalDate> fromDate,
    Optional<LocalDate> toDate) {}
