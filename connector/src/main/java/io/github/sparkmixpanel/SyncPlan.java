package io.github.sparkmixpanel;

import java.time.LocalDate;
import java.util.List;

/**
 * What a sync would read now.
 *
 * @param fromDate the table's first day
 * @param toDate the project's today, unless the sync is to end earlier
 * @param requests the days of each request for events, in order
 */
public record SyncPlan(
    String table, LocalDate fromDate, LocalDate toDate, List<List<LocalDate>> requests) {}
