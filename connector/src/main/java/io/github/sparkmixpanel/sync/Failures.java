package io.github.sparkmixpanel.sync;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.client.http.Refusals;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.error.RequestException;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.option.declared.SyncOptions;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.sync.rules.DayComparison;
import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;

/** Words a sync's failures, each with the one step that gets past it. */
final class Failures {
  private Failures() {}

  /** A read's own advice may name options that a sync lacks, or that its table has fixed. */
  static SyncFailure ofRequest(DateRange days, MixpanelException failure, boolean isRecheck) {
    SyncFailure plain = SyncFailure.of(days.toString(), Optional.of(days), failure);
    if (failure instanceof RequestException refused) {
      if (Refusals.isInTheFuture(refused.reason())) {
        return reworded(
                days,
                refused,
                "The project's day has not begun yet: sync with to_date 'yesterday'.")
            .curedBy(EventOptions.TO_DATE, "yesterday");
      }
      if (Refusals.isTimeout(refused.reason()) && days.days() > 1) {
        return reworded(
                days,
                refused,
                "Ask for less at a time: sync with chunk_days " + days.days() / 2 + ".")
            .curedBy(EventOptions.CHUNK_DAYS, days.days() / 2);
      }
      if (isRecheck && (refused.status() == 400 || Refusals.isBeyondHistory(refused.reason()))) {
        return reworded(
                days,
                refused,
                "The table has these days already. To leave older days unchecked, sync with recheck_days 0.")
            .curedBy(SyncOptions.RECHECK_DAYS, 0);
      }
    }
    boolean isMalformed =
        failure instanceof DataException
            && String.valueOf(failure.getMessage()).contains(EventOptions.MALFORMED_LINES.name());
    return isMalformed ? plain.curedBy(EventOptions.MALFORMED_LINES, "skip") : plain;
  }

  static List<SyncFailure> ofHeldDays(NavigableMap<LocalDate, DayComparison> held) {
    return Lists.map(
        DateRange.runsOf(List.copyOf(held.keySet())),
        days ->
            held(
                days.toString(),
                Optional.of(days),
                "events of " + days,
                held.subMap(days.first(), days.last().plusDays(1)).values()));
  }

  static SyncFailure held(
      String label, Optional<DateRange> days, String rows, Collection<DayComparison> comparisons) {
    String message =
        ("Mixpanel's answer lacks %s of the table's %s %s, so none was deleted, and the next sync asks again."
                + " If they are meant to go, set allow_deletes to true for one run%s.")
            .formatted(
                comparisons.stream().mapToLong(DayComparison::missing).sum(),
                comparisons.stream().mapToLong(DayComparison::stored).sum(),
                rows,
                days.isPresent() ? "" : " with the profiles");
    return SyncFailure.of(label, days, new DataException(message))
        .curedBy(SyncOptions.ALLOW_DELETES, true);
  }

  static ConfigException ofTakeover(String table, DateRange days) {
    return new ConfigException(
        ("The table '%s' was not taken over, and is unchanged: Mixpanel's answer for %s lacks too many of its"
                + " events. Give the project and the filters that filled it. If you did, and those events are"
                + " meant to go, set allow_deletes to true for one run.")
            .formatted(table, days));
  }

  private static SyncFailure reworded(DateRange days, RequestException refused, String step) {
    String message =
        "The export of %s was refused (%s). %s".formatted(days, refused.reason(), step);
    return SyncFailure.of(
        days.toString(),
        Optional.of(days),
        new RequestException(refused.status(), refused.reason(), message));
  }
}
