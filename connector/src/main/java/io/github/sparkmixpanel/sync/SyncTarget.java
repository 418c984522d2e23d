package io.github.sparkmixpanel.sync;

import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.option.declared.SyncOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.sync.duckdb.DuckDbCopy;
import io.github.sparkmixpanel.sync.lake.LakeCopy;
import io.github.sparkmixpanel.sync.rules.RunPlan;
import io.github.sparkmixpanel.workspace.WorkspaceDatabase;
import io.github.sparkmixpanel.workspace.WorkspaceSession;

/** The table that a sync's options name: a lake's, or one in the Workspace's DuckDB file. */
public final class SyncTarget {
  private final SyncRun run;
  private final Options options;
  private final WorkspaceSession session;
  private final WorkspaceDatabase storage;

  public SyncTarget(SyncRun run, WorkspaceSession session, WorkspaceDatabase storage) {
    this.run = run;
    this.options = run.options();
    this.session = session;
    this.storage = storage;
    if (!isInLake() && options.has(SyncOptions.DATE_COLUMN)) {
      throw options.invalid(
          SyncOptions.DATE_COLUMN, "a DuckDB table has no partitions; leave it out");
    }
    if (!isInLake()
        && run.withProfiles()
        && Spelling.same(name(), Spelling.of(Resource.PROFILES))) {
      throw options.invalid(DuckDbOptions.TABLE, "the profiles go there; name another table");
    }
  }

  public String name() {
    return options.get(isInLake() ? SyncOptions.SPARK_TABLE : DuckDbOptions.TABLE);
  }

  /** Creates nothing, and for DuckDB starts no Spark. */
  public RunPlan plan() {
    return isInLake()
        ? run.plan(LakeCopy.of(session.spark(), options))
        : storage.withoutCreating(database -> run.plan(new DuckDbCopy(database, name())));
  }

  public SyncOutcome sync() {
    if (isInLake()) {
      LakeCopy table = LakeCopy.of(session.spark(), options);
      RunPlan plan = run.plan(table);
      return run.run(session.spark(), table, plan);
    }
    Database database = storage.toSync();
    DuckDbCopy table = new DuckDbCopy(database, name());
    // Planning asks several questions, between which another thread's sync must not commit.
    RunPlan plan = database.transaction(() -> run.plan(table));
    return run.run(session.spark(), table, plan);
  }

  private boolean isInLake() {
    return options.has(SyncOptions.SPARK_TABLE);
  }
}
