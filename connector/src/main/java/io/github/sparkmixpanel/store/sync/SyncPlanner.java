package io.github.sparkmixpanel.store.sync;

import static java.util.stream.Collectors.toSet;

import io.github.sparkmixpanel.client.export.Chunking;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.DateSpec;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.option.declared.SyncOptions;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.EventDays;
import io.github.sparkmixpanel.store.SyncLog;
import io.github.sparkmixpanel.store.SyncState;
import io.github.sparkmixpanel.store.TableName;
import io.github.sparkmixpanel.store.Tables;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Plans one run of a sync from its options and the file. It changes nothing. */
public final class SyncPlanner {
  /**
   * What a run will do.
   *
   * @param state what to remember before the first request, so that the next run goes on
   * @param isNew whether to create the table, in place of any empty one
   * @param chunks the days of each request
   */
  public record Plan(
      TableName table,
      SyncState state,
      boolean isNew,
      LocalDate today,
      List<DateRange> chunks,
      List<String> warnings) {}

  private final Database database;
  private final Options options;
  private final RowOptions given;
  private final @Nullable Long projectId;
  private final Instant now;
  private final TableName table;
  private final boolean exists;
  private final boolean isEmpty;
  private final List<String> warnings = new ArrayList<>();

  private SyncPlanner(Database database, Options options, @Nullable Long projectId, Instant now) {
    Tables tables = new Tables(database);
    this.database = database;
    this.options = options;
    this.given = RowOptions.in(options);
    this.projectId = projectId;
    this.now = now;
    this.table = tables.target(options.get(DuckDbOptions.TABLE));
    this.exists = tables.exists(table);
    this.isEmpty = !exists || tables.rowCount(table) == 0;
  }

  public static Plan plan(
      Database database, Options options, @Nullable Long projectId, Instant now) {
    return new SyncPlanner(database, options, projectId, now).plan();
  }

  private Plan plan() {
    SyncState stored =
        new SyncLog(database, table).find().orElseGet(() -> exists ? takenOver() : fresh());
    Optional<ConfigException> conflict = conflictWith(stored);
    // An empty table has nothing to lose, so a mistyped filter can simply be given again.
    if (conflict.isPresent() && !isEmpty) {
      throw conflict.get();
    }
    boolean isNew = !exists || conflict.isPresent();
    SyncState updated = withOptions(stored);
    LocalDate today = LocalDate.ofInstant(now, updated.zone());
    LocalDate refreshFrom = pastDay(SyncOptions.REFRESH_FROM, today).orElse(LocalDate.MAX);
    SyncState state =
        withoutChangedDays(updated.keepingDays(day -> !isNew && day.isBefore(refreshFrom)), today);
    Chunking chunking = new Chunking(options.find(EventOptions.CHUNK_DAYS).orElse(null), null);
    return new Plan(
        table, state, isNew, today, chunking.cover(state.daysToRead(today)), List.copyOf(warnings));
  }

  private SyncState fresh() {
    return new SyncState(projectId, givenFirstDay(given), lookbackDays(), given.texts(), Map.of());
  }

  private SyncState takenOver() {
    FetchedTable fetched = FetchedTable.of(database, table);
    RowOptions rowOptions = fetched.rowOptions(given);
    fetched.requireTimesIn(rowOptions.zone());
    return new SyncState(
        fetched.projectId().orElse(null),
        fetched
            .firstDay()
            .filter(day -> !options.has(EventOptions.FROM_DATE))
            .orElseGet(() -> givenFirstDay(rowOptions)),
        lookbackDays(),
        rowOptions.texts(),
        fetched.wholeDays(rowOptions));
  }

  private Optional<ConfigException> conflictWith(SyncState stored) {
    if (projectId != null && stored.projectId() != null && !projectId.equals(stored.projectId())) {
      return Optional.of(
          new ConfigException(
              "The table '%s' holds project %s, not %s: choose that project, or sync another table."
                  .formatted(table, stored.projectId(), projectId)));
    }
    RowOptions remembered = new RowOptions(stored.rowOptions());
    return remembered
        .difference(remembered.overriddenBy(given), SyncOptions.OF_ROWS)
        .map(
            option ->
                options.invalid(
                    option,
                    "the table '%s' was filled %s; leave it out, or sync another table"
                        .formatted(table, remembered.describe(option))));
  }

  /** The first day only moves back, so a nightly "30 days ago" leaves no day unfinished. */
  private SyncState withOptions(SyncState stored) {
    RowOptions rowOptions = new RowOptions(stored.rowOptions()).overriddenBy(given);
    LocalDate firstDay =
        options.has(EventOptions.FROM_DATE) ? givenFirstDay(rowOptions) : stored.firstDay();
    return new SyncState(
        projectId == null ? stored.projectId() : projectId,
        isEmpty ? firstDay : Collections.min(List.of(firstDay, stored.firstDay())),
        options.find(EventOptions.LOOKBACK_DAYS).orElse(stored.lookbackDays()),
        rowOptions.texts(),
        stored.days());
  }

  /** A day is no longer whole if something else has added or deleted rows of it. */
  private SyncState withoutChangedDays(SyncState state, LocalDate today) {
    if (state.days().isEmpty()) {
      return state;
    }
    Map<LocalDate, Long> counts =
        new EventDays(database, table, state.zone()).counts(new DateRange(LocalDate.EPOCH, today));
    Set<LocalDate> changed =
        state.days().entrySet().stream()
            .filter(day -> day.getValue().rows() != counts.getOrDefault(day.getKey(), 0L))
            .map(Map.Entry::getKey)
            .filter(day -> !day.isBefore(state.firstDay()))
            .collect(toSet());
    if (!changed.isEmpty()) {
      warnings.add(
          "Another write changed the table '%s' on %s of its days, from %s on. The sync replaces them."
              .formatted(table, changed.size(), Collections.min(changed)));
    }
    return state.keepingDays(day -> !changed.contains(day));
  }

  private LocalDate givenFirstDay(RowOptions rowOptions) {
    return pastDay(EventOptions.FROM_DATE, LocalDate.ofInstant(now, rowOptions.zone()))
        .orElseThrow(
            () ->
                new ConfigException(
                    "The first sync of the table '%s' needs its first day: set from_date, such as 2025-01-01 or '30 days ago'."
                        .formatted(table)));
  }

  private Optional<LocalDate> pastDay(Option<DateSpec> option, LocalDate today) {
    Optional<LocalDate> day = options.find(option).map(date -> date.resolve(today));
    if (day.filter(each -> !new DateRange(LocalDate.EPOCH, today).contains(each)).isPresent()) {
      throw options.invalid(option, "give a day from 1970 until the project's today, " + today);
    }
    return day;
  }

  private int lookbackDays() {
    return options.get(EventOptions.LOOKBACK_DAYS);
  }
}
