package io.github.sparkmixpanel.sync;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.StorageException;
import io.github.sparkmixpanel.sync.rules.Consent;
import io.github.sparkmixpanel.sync.rules.DayComparison;
import io.github.sparkmixpanel.sync.rules.DayContent;
import io.github.sparkmixpanel.sync.rules.DayStatus;
import io.github.sparkmixpanel.sync.rules.DeletionGuard;
import io.github.sparkmixpanel.sync.rules.RunPlan;
import io.github.sparkmixpanel.sync.rules.SyncState;
import io.github.sparkmixpanel.sync.rules.SyncedDay;
import io.github.sparkmixpanel.sync.rules.SyncedTable;
import io.github.sparkmixpanel.sync.table.TableEditor;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Stores answers in a table by the rules, and keeps count. */
final class AnswerStore<A> {
  /**
   * What came of one request.
   *
   * @param answered the days that Mixpanel gave, which leaves out any that it refused as too old
   */
  record Download<A>(DateRange asked, List<LocalDate> answered, Optional<A> rows) {
    Stream<LocalDate> refused() {
      return asked.stream().filter(day -> !answered.contains(day));
    }
  }

  /** What one step has left. */
  private record Stored(
      SyncState state, RowCounts counts, NavigableMap<LocalDate, DayComparison> held) {}

  private final SyncedTable table;
  private final TableEditor<A> editor;
  private final RunPlan plan;
  private final DeletionGuard guard;
  private final boolean isProjectKnown;

  /** The moment of the plan, before any request. */
  private final Instant start;

  private final NavigableMap<LocalDate, DayComparison> held = new TreeMap<>();
  private SyncState state;
  private RowCounts counts = RowCounts.NONE;

  AnswerStore(
      SyncedTable table, TableEditor<A> editor, RunPlan plan, Consent consent, SyncRun run) {
    this.table = table;
    this.editor = editor;
    this.plan = plan;
    this.guard = new DeletionGuard(plan.today(), plan.state().settings().lookbackDays(), consent);
    this.start = run.now();
    this.isProjectKnown = plan.isProjectKnown() && run.provesProject();
    this.state = plan.state();
  }

  /** Gives the table its columns and the plan's state. Call it once, before any other change. */
  void prepare() {
    editor.inOneStep(
        () -> {
          Optional<SyncState> present = table.remembered();
          if (!present
              .map(SyncState::settings)
              .equals(plan.remembered().map(SyncState::settings))) {
            // Another run got in between, and the history that it added must stay in the sync's
            // care.
            LocalDate theirFirstDay = requireSameRows(present).settings().firstDay();
            state = new SyncState(state.settings().startingBy(theirFirstDay), state.days());
          }
          editor.prepare(state);
          return state;
        });
  }

  /** Returns whether an answer can be of the project and the filters that filled the table. */
  boolean fitsTheTable(Download<A> download) {
    if (download.rows().isEmpty()) {
      return true;
    }
    return editor.inOneStep(
        () -> {
          try (TableEditor.Comparison comparison = editor.compare(List.of(download.rows().get()))) {
            NavigableMap<LocalDate, DayComparison> days = new TreeMap<>(comparison.days());
            requireSameProject(days.values());
            // Nothing but the answer can show that a where leaves out stored events, so it must
            // lack none.
            boolean lacksTooMuch =
                state.settings().rowOptions().hasWhere()
                    ? days.values().stream()
                        .anyMatch(day -> day.answered() > 0 && day.missing() > 0)
                    : guard.judge(days, state).values().stream().anyMatch(DayStatus::isHeld);
            return guard.consent() != Consent.NONE
                || (!lacksTooMuch && days.values().stream().anyMatch(DayComparison::sharesARow));
          }
        });
  }

  void store(List<Download<A>> downloads) {
    Stored stored = editor.inOneStep(() -> apply(downloads));
    state = stored.state();
    counts = counts.plus(stored.counts());
    held.putAll(stored.held());
  }

  SyncState state() {
    return state;
  }

  RowCounts counts() {
    return counts;
  }

  /** Returns the days that this run has held, and why. */
  NavigableMap<LocalDate, DayComparison> held() {
    return held;
  }

  private Stored apply(List<Download<A>> downloads) {
    SyncState before = requireSameRows(table.remembered());
    List<A> answers = downloads.stream().flatMap(download -> download.rows().stream()).toList();
    Stored stored =
        answers.isEmpty()
            ? new Stored(before, RowCounts.NONE, new TreeMap<>())
            : apply(downloads, answers, before);
    SyncState after =
        stored
            .state()
            .with(
                downloads.stream()
                    .flatMap(Download::refused)
                    .collect(toMap(day -> day, day -> archived(day, before))));
    editor.save(after);
    return new Stored(after, stored.counts(), stored.held());
  }

  private Stored apply(List<Download<A>> downloads, List<A> answers, SyncState before) {
    try (TableEditor.Comparison comparison = editor.compare(answers)) {
      Map<LocalDate, DayComparison> compared = comparison.days();
      requireSameProject(compared.values());
      NavigableMap<LocalDate, DayComparison> days = new TreeMap<>();
      Map<LocalDate, DayStatus> verdicts = new TreeMap<>();
      for (Download<A> download : downloads) {
        NavigableMap<LocalDate, DayComparison> ofAnswer = new TreeMap<>();
        download.answered().stream()
            .filter(day -> !hasNewerAnswer(day, before))
            .forEach(day -> ofAnswer.put(day, compared.getOrDefault(day, DayComparison.NO_EVENTS)));
        verdicts.putAll(guard.judge(ofAnswer, before));
        days.putAll(ofAnswer);
      }
      Map<LocalDate, DayContent> contents = comparison.apply(verdicts);
      Map<LocalDate, SyncedDay> records = new HashMap<>();
      RowCounts sum = RowCounts.NONE;
      for (Map.Entry<LocalDate, DayStatus> verdict : verdicts.entrySet()) {
        LocalDate day = verdict.getKey();
        DayContent content = contents.getOrDefault(day, DayContent.NONE);
        Instant checkedAt = verdict.getValue() == DayStatus.READ ? start : lastCheckOf(day, before);
        records.put(day, new SyncedDay(verdict.getValue(), checkedAt, content));
        sum = sum.plus(RowCounts.of(requireNonNull(days.get(day)), content));
      }
      days.keySet().removeIf(day -> !requireNonNull(verdicts.get(day)).isHeld());
      return new Stored(before.with(records), sum, days);
    }
  }

  /**
   * A project secret names no project, nor does a table that is taken over, so only the rows can
   * show that it is another one's.
   */
  private void requireSameProject(Collection<DayComparison> days) {
    if (!isProjectKnown
        && days.stream().anyMatch(day -> day.stored() > 1 && day.answered() > 0)
        && days.stream().noneMatch(DayComparison::sharesARow)) {
      throw new ConfigException(
          "Mixpanel's answer shares no row with the table '%s', so it seems to be of another project, and was not stored. Give the project and the credentials that filled the table."
              .formatted(table.name()));
    }
  }

  /** Another run that began later has stored the day meanwhile. */
  private boolean hasNewerAnswer(LocalDate day, SyncState present) {
    Optional<Instant> checkedAt = present.day(day).map(SyncedDay::checkedAt);
    return checkedAt.filter(start::isBefore).isPresent()
        && !checkedAt.equals(plan.state().day(day).map(SyncedDay::checkedAt));
  }

  private SyncedDay archived(LocalDate day, SyncState before) {
    return new SyncedDay(
        DayStatus.ARCHIVED,
        lastCheckOf(day, before),
        plan.contents().getOrDefault(day, DayContent.NONE));
  }

  private Instant lastCheckOf(LocalDate day, SyncState before) {
    return before.day(day).map(SyncedDay::checkedAt).orElse(start);
  }

  private SyncState requireSameRows(Optional<SyncState> present) {
    return present
        .filter(found -> found.settings().givesSameRowsAs(plan.state().settings()))
        .orElseThrow(
            () ->
                new StorageException(
                    "The table '%s' was dropped, set back or given other options while this sync ran. Sync again."
                        .formatted(table.name())));
  }
}
