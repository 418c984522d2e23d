package io.github.sparkmixpanel.sync;

import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.fetch.EndedPart;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.SyncOptions;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.sync.rules.Consent;
import io.github.sparkmixpanel.sync.rules.RunPlan;
import io.github.sparkmixpanel.sync.rules.SyncPlanner;
import io.github.sparkmixpanel.sync.rules.SyncedTable;
import io.github.sparkmixpanel.sync.table.EditableTable;
import io.github.sparkmixpanel.sync.table.TableEditor;
import java.time.Instant;
import java.util.function.Consumer;
import org.apache.spark.sql.SparkSession;

/**
 * One run of a sync. Only {@link #run} starts Spark jobs.
 *
 * @param options the given ones, checked
 * @param now the same for the whole run
 */
public record SyncRun(
    RawOptions given,
    Options options,
    SessionResolver sessions,
    Instant now,
    boolean withProfiles,
    EndedPart.Listener listener,
    Consumer<String> warnings) {
  RunPlan plan(SyncedTable table) {
    RunPlan plan =
        SyncPlanner.plan(table, options, sessions.project(given.connection()).orElse(null), now);
    plan.warnings().forEach(warnings);
    return plan;
  }

  SyncOutcome run(SparkSession spark, EditableTable table, RunPlan plan) {
    SyncSource source = SyncSource.of(this, spark, plan.state().settings().rowOptions());
    Consent consent = consent(table, plan);
    SyncOutcome outcome;
    try (TableEditor<?> editor = table.editor(spark, source.shape())) {
      outcome = new EventSync<>(this, spark, plan, table, editor, source, consent).run();
    }
    return withProfiles
        ? new ProfileSync(this, spark, table.ofProfiles(), consent).addTo(outcome)
        : outcome;
  }

  /** Returns whether the answers are sure to be of the project that the run names. */
  boolean provesProject() {
    return sessions.connection(given.connection()).access().provenProjectId() != null;
  }

  private Consent consent(EditableTable table, RunPlan plan) {
    if (!options.get(SyncOptions.ALLOW_DELETES)) {
      return Consent.NONE;
    }
    // Held profiles count even in a run without them, whose flag was meant for them all the same.
    return plan.state().heldDays().isEmpty() && !hasHeldProfiles(table)
        ? Consent.TO_ALL
        : Consent.TO_WHAT_IS_HELD;
  }

  private static boolean hasHeldProfiles(EditableTable events) {
    try {
      return events
          .ofProfiles()
          .remembered()
          .filter(kept -> !kept.heldDays().isEmpty())
          .isPresent();
    } catch (ConfigException notOfASync) {
      // A lake may have a view or a Parquet table of that name.
      return false;
    }
  }
}
