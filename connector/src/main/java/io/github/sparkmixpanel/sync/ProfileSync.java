package io.github.sparkmixpanel.sync;

import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.fetch.EndedPart;
import io.github.sparkmixpanel.option.declared.ColumnOptions.MismatchedValues;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.Resources;
import io.github.sparkmixpanel.spark.scan.DivisibleBatch;
import io.github.sparkmixpanel.spark.scan.MixpanelTable;
import io.github.sparkmixpanel.spark.scan.PlannedBatchProvider;
import io.github.sparkmixpanel.store.TableKind;
import io.github.sparkmixpanel.support.JobFailures;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.sync.rules.Consent;
import io.github.sparkmixpanel.sync.rules.RowOptions;
import io.github.sparkmixpanel.sync.rules.RunPlan;
import io.github.sparkmixpanel.sync.rules.SyncSettings;
import io.github.sparkmixpanel.sync.rules.SyncState;
import io.github.sparkmixpanel.sync.table.Answer;
import io.github.sparkmixpanel.sync.table.EditableTable;
import io.github.sparkmixpanel.sync.table.TableEditor;
import io.github.sparkmixpanel.sync.table.TableShape;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Makes a table equal to the project's profiles, under the same guard as a day of events. */
record ProfileSync(SyncRun run, SparkSession spark, EditableTable table, Consent consent) {
  private static final String LABEL = "profiles";
  private static final LocalDate DAY = SyncState.DAY_OF_PROFILES;

  /** The events are stored by now, so a failure here is reported beside them. */
  SyncOutcome addTo(SyncOutcome ofEvents) {
    try {
      MixpanelTable source =
          Resources.load(
              Resource.PROFILES, run.given().connectionWith(Map.of()), null, run.sessions(), spark);
      TableShape shape =
          new TableShape(
              source.schema(), TableKind.PROFILES, ZoneOffset.UTC, MismatchedValues.NULL);
      RunPlan plan = plan(source.projectId().orElse(null));
      try (TableEditor<?> editor = table.editor(spark, shape)) {
        AnswerStore<?> store =
            store(
                editor,
                plan,
                Answer.ofProfiles(
                    PlannedBatchProvider.frameOf(spark, DivisibleBatch.of(source, spark)), shape));
        return store.held().isEmpty()
            ? succeeded(ofEvents, store.counts().answered())
            : failed(
                ofEvents, Failures.held(LABEL, Optional.empty(), LABEL, store.held().values()));
      }
    } catch (Exception thrown) { // Scala throws the checked SparkException undeclared.
      MixpanelException failure = JobFailures.of(thrown, LABEL);
      if (failure instanceof CancelledException) {
        Thread.currentThread().interrupt();
        throw new CancelledException(
            "The sync was interrupted. The events are kept, and the next sync reads the profiles.");
      }
      return failed(ofEvents, SyncFailure.of(LABEL, Optional.empty(), failure));
    }
  }

  private RunPlan plan(@Nullable Long projectId) {
    Optional<SyncState> remembered = table.remembered();
    // A table without rows has nothing to lose, and so may change its project.
    Optional<SyncState> filled =
        remembered.filter(
            state -> state.day(DAY).filter(day -> day.content().rows() > 0).isPresent());
    Optional<Long> stored = filled.map(state -> state.settings().projectId());
    if (projectId != null && stored.filter(id -> !id.equals(projectId)).isPresent()) {
      throw new ConfigException(
          "The table '%s' holds the profiles of project %s, not %s. Sync without profiles, or drop that table first."
              .formatted(table.name(), stored.get(), projectId));
    }
    SyncState state =
        filled.orElseGet(() -> SyncState.of(new SyncSettings(projectId, DAY, 0, RowOptions.NONE)));
    return new RunPlan(
        remembered,
        Map.of(),
        state,
        DAY,
        DAY,
        List.of(),
        List.of(),
        Optional.empty(),
        projectId != null && stored.isPresent(),
        List.of());
  }

  private <A> AnswerStore<A> store(TableEditor<A> editor, RunPlan plan, Answer answer) {
    AnswerStore<A> store = new AnswerStore<>(table, editor, plan, consent, run);
    A staged = editor.stage(answer);
    try {
      store.prepare();
      store.store(
          List.of(new AnswerStore.Download<>(answer.days(), List.of(DAY), Optional.of(staged))));
      return store;
    } finally {
      editor.discard(staged);
    }
  }

  private SyncOutcome succeeded(SyncOutcome ofEvents, long profiles) {
    run.listener().ended(EndedPart.succeeded(LABEL, Optional.empty()), 1, 1);
    return new SyncOutcome(
        ofEvents.plan(),
        ofEvents.state(),
        ofEvents.counts(),
        Optional.of(profiles),
        ofEvents.failed());
  }

  private SyncOutcome failed(SyncOutcome ofEvents, SyncFailure failure) {
    run.listener().ended(failure.part(), 1, 1);
    return new SyncOutcome(
        ofEvents.plan(),
        ofEvents.state(),
        ofEvents.counts(),
        Optional.empty(),
        Lists.plus(ofEvents.failed(), List.of(failure)));
  }
}
