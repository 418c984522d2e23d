package io.github.sparkmixpanel.sync.rules;

import io.github.sparkmixpanel.client.export.Chunking;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.DateSpec;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.ColumnOptions;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.option.declared.SyncOptions;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.sync.rules.SyncedTable.Takeover;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Plans one run of a sync from its options and its table. It changes nothing. */
public final class SyncPlanner {
  private static final List<Option<?>> FIXED =
      SyncOptions.OF_ROWS.stream().filter(option -> !option.equals(ColumnOptions.COLUMNS)).toList();

  private final SyncedTable table;
  private final Options options;
  private final RowOptions given;
  private final @Nullable Long projectId;
  private final Instant now;
  private final List<String> warnings = new ArrayList<>();

  private SyncPlanner(SyncedTable table, Options options, @Nullable Long projectId, Instant now) {
    this.table = table;
    this.options = options;
    this.given = RowOptions.in(options);
    this.projectId = projectId;
    this.now = now;
  }

  public static RunPlan plan(
      SyncedTable table, Options options, @Nullable Long projectId, Instant now) {
    return new SyncPlanner(table, options, projectId, now).plan();
  }

  private RunPlan plan() {
    Optional<SyncState> remembered = table.remembered();
    SyncState stored = remembered.orElseGet(this::firstState);
    NavigableMap<LocalDate, DayContent> contents = table.contents(stored.settings().zone());
    SyncState updated = withOptions(stored, contents);
    LocalDate today = todayIn(updated.settings().zone());
    SyncState state = withRefresh(withOtherWrites(updated, contents, today), today);

    LocalDate lastDay = lastDay(state.settings().firstDay(), today);
    Chunking chunking = new Chunking(options.find(EventOptions.CHUNK_DAYS).orElse(null), null);
    List<DateRange> due =
        chunking.cover(
            new DateRange(state.settings().firstDay(), lastDay)
                .stream().filter(state::isDue).toList());
    List<DateRange> rechecks =
        new Recheck(state, due, options.get(SyncOptions.RECHECK_DAYS), today, lastDay)
            .days()
            .map(chunking::splitWide)
            .orElse(List.of());
    boolean isOfUnknownOrigin = remembered.isEmpty() && stored.settings().projectId() == null;
    Optional<DateRange> proof =
        isOfUnknownOrigin
            ? bestProof(Lists.plus(rechecks, due), contents, today)
            : Optional.empty();
    return new RunPlan(
        remembered,
        contents,
        state,
        today,
        lastDay,
        due,
        rechecks,
        proof,
        projectId != null && stored.settings().projectId() != null,
        List.copyOf(warnings));
  }

  /**
   * A wrong filter shows best where most rows are stored. But Mixpanel may refuse older days, so
   * without recent rows it is the newest request that has any.
   */
  private static Optional<DateRange> bestProof(
      List<DateRange> requests, Map<LocalDate, DayContent> contents, LocalDate today) {
    ToLongFunction<DateRange> recentRows =
        request ->
            request.stream()
                .filter(day -> Retention.isInEveryPlan(day, today))
                .mapToLong(day -> contents.getOrDefault(day, DayContent.NONE).rows())
                .sum();
    return requests.stream()
        .filter(request -> request.stream().anyMatch(contents::containsKey))
        .max(Comparator.comparingLong(recentRows).thenComparing(DateRange::first));
  }

  private SyncState firstState() {
    Takeover found =
        table
            .takeOver(given)
            .orElseGet(() -> new Takeover(projectId, given, Optional.empty(), Map.of()));
    LocalDate firstDay =
        pastDay(EventOptions.FROM_DATE, todayIn(found.rowOptions().zone()))
            .or(found::firstDay)
            .orElseThrow(
                () ->
                    new ConfigException(
                        "The first sync of the table '%s' needs its first day: set from_date, such as 2025-01-01 or '30 days ago'."
                            .formatted(table.name())));
    int lookbackDays = options.get(EventOptions.LOOKBACK_DAYS);
    return SyncState.of(
            new SyncSettings(found.projectId(), firstDay, lookbackDays, found.rowOptions()))
        .with(found.days());
  }

  private SyncState withOptions(SyncState stored, NavigableMap<LocalDate, DayContent> contents) {
    SyncSettings before = stored.settings();
    // A call that reads like a first one gives an empty table all of its filters, and so can remove
    // one.
    boolean replacesFilters =
        contents.isEmpty() && (given.hasFilter() || options.has(EventOptions.FROM_DATE));
    RowOptions wanted =
        before
            .rowOptions()
            .without(replacesFilters ? RowOptions.FILTERS : List.of())
            .overriddenBy(given);
    Optional<Option<?>> conflict = before.rowOptions().difference(wanted, FIXED);
    // An empty table has nothing to lose, so a mistyped option can simply be given again.
    if (!contents.isEmpty()) {
      before.requireProject(projectId, table.name());
      if (conflict.isPresent()) {
        throw options.invalid(
            conflict.get(),
            "the table '%s' was filled %s, and that cannot change. To store these rows, name another table"
                .formatted(table.name(), before.rowOptions().describe(conflict.get())));
      }
      wanted = before.rowOptions().withColumnsOf(given);
    }
    // Stored rows stay in the sync's care, so a nightly "30 days ago" leaves no day unfinished.
    LocalDate firstDay =
        pastDay(EventOptions.FROM_DATE, todayIn(wanted.zone()))
            .filter(day -> day.isBefore(before.firstDay()) || contents.lowerKey(day) == null)
            .orElse(before.firstDay());
    SyncState state =
        SyncState.of(
            new SyncSettings(
                projectId == null ? before.projectId() : projectId,
                firstDay,
                options.find(EventOptions.LOOKBACK_DAYS).orElse(before.lookbackDays()),
                wanted));
    boolean startsOver = conflict.isPresent() || before.isOfAnotherProject(projectId);
    return startsOver ? state : state.with(stored.days().tailMap(firstDay));
  }

  /**
   * A day that something else has changed is read again, if Mixpanel can be expected to have it.
   */
  private SyncState withOtherWrites(
      SyncState state, Map<LocalDate, DayContent> contents, LocalDate today) {
    NavigableMap<LocalDate, SyncedDay> changed = new TreeMap<>();
    state
        .days()
        .forEach(
            (day, synced) -> {
              DayContent content = contents.getOrDefault(day, DayContent.NONE);
              if (!content.equals(synced.content())) {
                boolean isReadAgain =
                    content.rows() == 0
                        || (synced.status() == DayStatus.READ
                            && !Retention.mayHaveEnded(day, today));
                changed.put(day, (isReadAgain ? synced.with(DayStatus.DUE) : synced).with(content));
              }
            });
    SyncState noted = state.with(changed);
    if (!changed.isEmpty()) {
      long left = changed.keySet().stream().filter(day -> !noted.isDue(day)).count();
      warnings.add(
          "Another write changed the table '%s' on %s of its days, from %s on. The sync reads them again%s."
              .formatted(
                  table.name(),
                  changed.size(),
                  changed.firstKey(),
                  left == 0
                      ? ""
                      : ", except for " + left + " that are archived or over two years old"));
    }
    return noted;
  }

  private SyncState withRefresh(SyncState state, LocalDate today) {
    Map<LocalDate, SyncedDay> refreshed =
        new TreeMap<>(
            state.days().tailMap(pastDay(SyncOptions.REFRESH_FROM, today).orElse(LocalDate.MAX)));
    refreshed.replaceAll(
        (day, synced) -> synced.status().isHeld() ? synced : synced.with(DayStatus.DUE));
    return state.with(refreshed);
  }

  private LocalDate lastDay(LocalDate firstDay, LocalDate today) {
    LocalDate lastDay =
        options
            .find(EventOptions.TO_DATE)
            .map(date -> date.resolve(today))
            .filter(today::isAfter)
            .orElse(today);
    if (lastDay.isBefore(firstDay) && options.has(EventOptions.TO_DATE)) {
      throw options.invalid(
          EventOptions.TO_DATE, "give the table's first day, " + firstDay + ", or a later one");
    }
    return lastDay;
  }

  private Optional<LocalDate> pastDay(Option<DateSpec> option, LocalDate today) {
    Optional<LocalDate> day = options.find(option).map(date -> date.resolve(today));
    if (day.filter(each -> !new DateRange(LocalDate.EPOCH, today).contains(each)).isPresent()) {
      throw options.invalid(option, "give a day from 1970 until the project's today, " + today);
    }
    return day;
  }

  private LocalDate todayIn(ZoneId zone) {
    return LocalDate.ofInstant(now, zone);
  }
}
