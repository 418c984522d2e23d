package io.github.sparkmixpanel;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.sync.rules.RunPlan;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;

/**
 * What a sync would read now.
 *
 * @param fromDate the table's first day
 * @param toDate the project's today, unless the sync is to end earlier
 * @param requests the days of each request for events, in order
 */
public record SyncPlan(
    String table, LocalDate fromDate, LocalDate toDate, List<List<LocalDate>> requests) {
  static SyncPlan of(String table, RunPlan plan) {
    return new SyncPlan(
        table,
        plan.state().settings().firstDay(),
        plan.lastDay(),
        plan.requests().stream()
            .sorted(Comparator.comparing(DateRange::first))
            .map(days -> days.stream().toList())
            .toList());
  }
}
