package io.github.sparkmixpanel;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.option.declared.SyncOptions;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.sync.RowCounts;
import io.github.sparkmixpanel.sync.SyncOutcome;
import io.github.sparkmixpanel.sync.SyncPart;
import io.github.sparkmixpanel.sync.SyncRun;
import io.github.sparkmixpanel.sync.duckdb.DuckDbCopy;
import io.github.sparkmixpanel.sync.lake.LakeCopy;
import io.github.sparkmixpanel.sync.rules.DayStatus;
import io.github.sparkmixpanel.sync.rules.RunPlan;
import io.github.sparkmixpanel.sync.table.EditableTable;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Hands a {@link Sync} to its run, and words the outcome in the public API's terms. */
final class Syncer implements SyncRun.Listener {
  private final Sync sync;
  private final @Nullable SparkSession spark;
  private final WorkspaceDatabase storage;
  private final Options options;
  private final SyncRun run;

  Syncer(
      Sync sync,
      WorkspaceSession session,
      @Nullable SparkSession spark,
      WorkspaceDatabase storage) {
    RawOptions given = session.options(sync.options());
    this.sync = sync;
    this.spark = spark;
    this.storage = storage;
    this.options = given.checkSync();
    this.run =
        new SyncRun(
            given,
            options,
            session.sessions(),
            Instant.ofEpochMilli(sync.clock().millis()),
            sync.includesProfiles(),
            this);
    if (!isOfLake() && options.has(SyncOptions.DATE_COLUMN)) {
      throw options.invalid(
          SyncOptions.DATE_COLUMN, "a DuckDB table has no partitions; leave it out");
    }
    if (!isOfLake()
        && sync.includesProfiles()
        && Spelling.same(name(), Spelling.of(Resource.PROFILES))) {
      throw options.invalid(DuckDbOptions.TABLE, "the profiles go there; name another table");
    }
  }

  SyncPlan plan() {
    return published(
        isOfLake()
            ? run.plan(lakeTable())
            : storage.withoutCreating(database -> run.plan(new DuckDbCopy(database, name()))));
  }

  SyncResult run() {
    long start = System.nanoTime();
    EditableTable table = isOfLake() ? lakeTable() : new DuckDbCopy(storage.toSync(), name());
    RunPlan plan = run.plan(table);
    SyncOutcome outcome = run.run(Fetcher.orActive(spark), table, plan);
    RowCounts counts = outcome.counts();
    return new SyncResult(
        published(plan),
        counts.answered(),
        counts.stored(),
        outcome.profiles(),
        Duration.ofNanos(System.nanoTime() - start),
        Lists.map(outcome.failed(), Syncer::published),
        counts.added(),
        counts.changed(),
        counts.removed(),
        outcome.state().heldDays(),
        outcome.state().daysThatAre(DayStatus.ARCHIVED),
        outcome.state().oldestCheck(),
        outcome.cure());
  }

  @Override
  public void ended(SyncPart part, int done, int total) {
    sync.progress().accept(new FetchProgress(published(part), done, total));
  }

  @Override
  public void warn(String warning) {
    sync.warnings().orElseGet(() -> WorkspaceSession.caller()::warn).accept(warning);
  }

  private boolean isOfLake() {
    return options.has(SyncOptions.SPARK_TABLE);
  }

  private String name() {
    return options.get(isOfLake() ? SyncOptions.SPARK_TABLE : DuckDbOptions.TABLE);
  }

  private EditableTable lakeTable() {
    return LakeCopy.of(Fetcher.orActive(spark), options);
  }

  private SyncPlan published(RunPlan plan) {
    return new SyncPlan(
        name(),
        plan.state().settings().firstDay(),
        plan.lastDay(),
        plan.requests().stream()
            .sorted(Comparator.comparing(DateRange::first))
            .map(days -> days.stream().toList())
            .toList());
  }

  private static FetchPart published(SyncPart part) {
    return FetchPart.of(part.label(), part.days(), part.failure());
  }
}
