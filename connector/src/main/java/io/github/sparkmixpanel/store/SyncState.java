package io.github.sparkmixpanel.store;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.option.declared.SyncOptions;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What the file knows of a synced table.
 *
 * @param projectId null while only a project secret has named the project
 * @param rowOptions those of {@link SyncOptions#OF_ROWS} that were given, by name
 * @param days those that are whole in the table
 */
public record SyncState(
    @Nullable Long projectId,
    LocalDate firstDay,
    int lookbackDays,
    Map<String, String> rowOptions,
    Map<LocalDate, SyncedDay> days) {
  /**
   * How a day was last read.
   *
   * @param fetchedAt no later than the start of its request
   * @param rows how many that left in the table
   */
  public record SyncedDay(Instant fetchedAt, long rows) {}

  public ZoneId zone() {
    return Options.of(SyncOptions.OF_ROWS, rowOptions, Map.of()).get(EventOptions.PROJECT_TIMEZONE);
  }

  public SyncState keepingDays(Predicate<LocalDate> kept) {
    Map<LocalDate, SyncedDay> left = new HashMap<>(days);
    left.keySet().removeIf(kept.negate());
    return new SyncState(projectId, firstDay, lookbackDays, rowOptions, left);
  }

  /** Returns the days until today that are missing, or could still get late events when read. */
  public List<LocalDate> daysToRead(LocalDate today) {
    ZoneId zone = zone();
    return new DateRange(firstDay, today).stream().filter(day -> !isSettled(day, zone)).toList();
  }

  private boolean isSettled(LocalDate day, ZoneId zone) {
    SyncedDay synced = days.get(day);
    return synced != null
        && day.isBefore(LocalDate.ofInstant(synced.fetchedAt(), zone).minusDays(lookbackDays));
  }
}
