package io.github.sparkmixpanel.sync;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.fetch.EndedPart;
import io.github.sparkmixpanel.fetch.PartitionJobs;
import io.github.sparkmixpanel.fetch.PartitionJobs.Outcome;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.spark.scan.SinglePartitionBatch;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.sync.AnswerStore.Download;
import io.github.sparkmixpanel.sync.rules.Consent;
import io.github.sparkmixpanel.sync.rules.DayStatus;
import io.github.sparkmixpanel.sync.rules.Retention;
import io.github.sparkmixpanel.sync.rules.RowOptions;
import io.github.sparkmixpanel.sync.rules.RunPlan;
import io.github.sparkmixpanel.sync.rules.SyncedTable;
import io.github.sparkmixpanel.sync.table.TableEditor;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;

/** Carries out a plan for a table of events. Each request succeeds or fails alone. */
final class EventSync<A> {
  /** So many exports may start at once. */
  private static final int FIRST_BURST = 3;

  private final SyncRun run;
  private final RunPlan plan;
  private final SyncedTable table;
  private final TableEditor<A> editor;
  private final AnswerStore<A> store;
  private final Downloads<A> downloads;
  private final PartitionJobs<Download<A>> jobs;
  private final int workers;
  private final List<SyncFailure> failed = new ArrayList<>();
  private int ended;

  EventSync(
      SyncRun run,
      SparkSession spark,
      RunPlan plan,
      SyncedTable table,
      TableEditor<A> editor,
      SyncSource source,
      Consent consent) {
    this.run = run;
    this.plan = plan;
    this.table = table;
    this.editor = editor;
    this.store = new AnswerStore<>(table, editor, plan, consent, run);
    int most =
        run.options().find(EventOptions.MAX_WORKERS).orElse(EventOptions.MAX_CONCURRENT_EXPORTS);
    this.workers = Math.max(1, Math.min(most, plan.requests().size()));
    this.downloads =
        new Downloads<>(spark, source.export(), source.shape(), editor, plan.today(), workers);
    this.jobs =
        new PartitionJobs<>(
            spark, part -> downloads.download(daysOf(part)), /* allOrNothing= */ false);
  }

  SyncOutcome run() {
    List<DateRange> waiting = new ArrayList<>(plan.requests());
    try {
      if (plan.proof().isPresent()) {
        waiting.remove(plan.proof().get());
        takeOver(plan.proof().get());
      } else {
        store.prepare();
      }
      if (mayBeRefusedOften(waiting)) {
        read(List.of(waiting.remove(0)));
      }
      read(waiting);
    } catch (CancelledException interrupted) {
      keepWhatHasArrived();
      throw new CancelledException(
          "The sync was interrupted. The days that it finished are kept, and the next sync goes on.");
    } finally {
      jobs.unreported().forEach(this::discard);
      warnOfArchivedDays();
    }
    warnOfEmptyTable();
    warnOfUnmatchedNames();
    failed.sort(Comparator.comparing(failure -> failure.part().days().orElseThrow().first()));
    return new SyncOutcome(
        plan,
        store.state(),
        store.counts(),
        Optional.empty(),
        Lists.plus(failed, Failures.ofHeldDays(store.held())));
  }

  /** Changes nothing until one answer has shown that the table is of this project. */
  private void takeOver(DateRange proof) {
    Download<A> download = downloads.download(proof);
    try {
      if (!store.fitsTheTable(download)) {
        throw Failures.ofTakeover(table.name(), proof);
      }
      store.prepare();
      store.store(List.of(download));
    } finally {
      download.rows().ifPresent(editor::discard);
    }
    report(EndedPart.succeeded(proof.toString(), Optional.of(proof)));
  }

  /** The oldest request then goes first and alone, to learn where the plan's history starts. */
  private boolean mayBeRefusedOften(List<DateRange> requests) {
    return requests.stream()
            .filter(request -> !Retention.isInEveryPlan(request.first(), plan.today()))
            .count()
        > FIRST_BURST;
  }

  private void read(List<DateRange> requests) {
    jobs.run(downloads.partsOf(requests), workers, editor.gatheringTime(), this::end);
  }

  private void end(List<Outcome<Download<A>>> outcomes) {
    store(outcomes);
    for (Outcome<Download<A>> outcome : outcomes) {
      DateRange days = daysOf(outcome.part());
      Optional<SyncFailure> failure =
          outcome
              .failure()
              .map(cause -> Failures.ofRequest(days, cause, plan.rechecks().contains(days)));
      failure.ifPresent(failed::add);
      report(
          failure
              .map(SyncFailure::part)
              .orElseGet(() -> EndedPart.succeeded(days.toString(), Optional.of(days))));
    }
  }

  private void report(EndedPart part) {
    run.listener().ended(part, ++ended, plan.requests().size());
  }

  private void store(List<Outcome<Download<A>>> outcomes) {
    List<Download<A>> arrived =
        outcomes.stream().flatMap(outcome -> outcome.staged().stream()).toList();
    if (!arrived.isEmpty()) {
      store.store(arrived);
      outcomes.forEach(this::discard);
    }
  }

  /**
   * A download that has arrived cost a scarce request, so it is stored in spite of an interrupt.
   */
  private void keepWhatHasArrived() {
    Thread.interrupted();
    try {
      store(jobs.unreported());
    } finally {
      Thread.currentThread().interrupt();
    }
  }

  private void discard(Outcome<Download<A>> outcome) {
    outcome.staged().flatMap(Download::rows).ifPresent(editor::discard);
  }

  private void warnOfArchivedDays() {
    List<LocalDate> archived =
        store.state().daysThatAre(DayStatus.ARCHIVED).stream()
            .filter(day -> !plan.state().is(day, DayStatus.ARCHIVED))
            .toList();
    if (!archived.isEmpty()) {
      run.warnings()
          .accept(
              ("Mixpanel no longer gives the events of %s, so these days are archived. The table '%s' keeps its %s"
                      + " rows of them, and only refresh_from asks for them again.")
                  .formatted(
                      String.join(", ", DateRange.describeRuns(archived)),
                      table.name(),
                      archived.stream()
                          .mapToLong(day -> store.state().day(day).orElseThrow().content().rows())
                          .sum()));
    }
  }

  private void warnOfEmptyTable() {
    RowOptions rows = plan.state().settings().rowOptions();
    if (failed.isEmpty()
        && rows.hasFilter()
        && plan.contents().isEmpty()
        && store.counts().answered() == 0) {
      run.warnings()
          .accept(
              "The table '%s' is empty: no event has matched its filters. While it is empty, a sync that gives from_date sets them anew."
                  .formatted(table.name()));
    }
  }

  /** Mixpanel takes a mistyped name without a word. Only a run that gives the names looks. */
  private void warnOfUnmatchedNames() {
    if (failed.isEmpty() && store.counts().answered() > 0) {
      run.options()
          .find(EventOptions.EVENTS)
          .flatMap(table::unmatchedAmong)
          .ifPresent(fact -> run.warnings().accept(fact + " Check the spelling."));
    }
  }

  private static DateRange daysOf(SinglePartitionBatch part) {
    return part.dates().orElseThrow();
  }
}
