package io.github.sparkmixpanel;

import static java.util.stream.Collectors.toCollection;

import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.option.declared.SyncOptions;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.Resources;
import io.github.sparkmixpanel.spark.fetch.SyncJobs;
import io.github.sparkmixpanel.spark.read.events.EventTable;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.SyncState;
import io.github.sparkmixpanel.store.sync.SyncPlanner;
import io.github.sparkmixpanel.support.Lists;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** One run of a sync. Only {@link #run} needs Spark. */
final class Syncer {
  private final WorkspaceSession session;
  private final Sync sync;
  private final RawOptions given;
  private final Options options;
  private final Instant now;

  Syncer(WorkspaceSession session, Sync sync) {
    this.session = session;
    this.sync = sync;
    this.given = session.options(sync.options());
    this.options = given.checkSync();
    this.now = sync.clock().instant();
    if (sync.includesProfiles()
        && Spelling.same(options.get(DuckDbOptions.TABLE), Spelling.of(Resource.PROFILES))) {
      throw options.invalid(DuckDbOptions.TABLE, "the profiles go there; name another table");
    }
  }

  SyncPlan plan(Database database) {
    return published(planOn(database));
  }

  SyncResult run(@Nullable SparkSession chosen, Database database) {
    long start = System.nanoTime();
    SyncPlanner.Plan plan = planOn(database);
    SparkSession spark = Fetcher.orActive(chosen);
    SyncJobs jobs = new SyncJobs(spark, database, plan, now);
    List<FetchPart> failed =
        jobs
            .run(
                source(plan.state(), spark),
                options,
                Fetcher.reporter(sync.progress(), plan.chunks().size()))
            .stream()
            .filter(outcome -> outcome.failure() != null)
            .map(Fetcher::partOf)
            .collect(toCollection(ArrayList::new));
    Optional<Long> profiles =
        sync.includesProfiles() ? replaceProfiles(spark, database, failed) : Optional.empty();
    return new SyncResult(
        published(plan),
        jobs.rows(),
        jobs.replacedRows(),
        profiles,
        Duration.ofNanos(System.nanoTime() - start),
        List.copyOf(failed));
  }

  private SyncPlanner.Plan planOn(Database database) {
    SyncPlanner.Plan plan =
        SyncPlanner.plan(
            database, options, session.sessions().project(given.connection()).orElse(null), now);
    plan.warnings().forEach(WorkspaceSession.caller()::warn);
    return plan;
  }

  /** A Spark session's own limit, files or cache would leave days short, so they do not apply. */
  private EventTable source(SyncState state, SparkSession spark) {
    RawOptions read =
        given.connectionWith(
            RawOptions.overlay(state.rowOptions(), options.texts(SyncOptions.OF_RUN)));
    return (EventTable) Resources.load(Resource.EVENTS, read, null, session.sessions(), spark);
  }

  /** The events are stored by now, so a failure here is reported beside them. */
  private Optional<Long> replaceProfiles(
      SparkSession spark, Database database, List<FetchPart> failed) {
    Fetch fetch = Fetch.all().replace().onProgress(sync.progress());
    try {
      FetchResult result =
          new Fetcher(
                  spark,
                  given.connectionWith(Map.of()),
                  session.sessions(),
                  Resource.PROFILES,
                  fetch)
              .fetchInto(() -> database);
      failed.addAll(result.failed());
      return result.isComplete() ? Optional.of(result.rows()) : Optional.empty();
    } catch (CancelledException interrupted) {
      throw new CancelledException(
          "The sync was interrupted. The events are kept, and the profiles are as they were.");
    } catch (MixpanelException failure) {
      failed.add(
          new FetchPart("profiles", Optional.empty(), Optional.empty(), Optional.of(failure)));
      return Optional.empty();
    }
  }

  private SyncPlan published(SyncPlanner.Plan plan) {
    return new SyncPlan(
        options.get(DuckDbOptions.TABLE),
        plan.state().firstDay(),
        plan.today(),
        Lists.map(plan.chunks(), chunk -> chunk.stream().toList()));
  }
}
