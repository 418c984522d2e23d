package io.github.sparkmixpanel;

import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.option.declared.SyncOptions;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.support.Internal;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.sync.SyncRun;
import io.github.sparkmixpanel.workspace.WorkspaceSession;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Which copy of Mixpanel's events to keep current. Immutable: each method returns a copy. The table
 * remembers its first day, filters, columns and time zone, so only its first sync needs them.
 *
 * <pre>{@code
 * Sync.of("purchases").from("2025-01-01").events("Purchase").option("columns", "amount DOUBLE")
 * }</pre>
 */
public final class Sync {
  private final Map<String, String> options;
  private final boolean withProfiles;
  private final Consumer<FetchProgress> progress;
  private final Optional<Consumer<String>> warnings;
  private final Clock clock;

  private Sync(
      Map<String, String> options,
      boolean withProfiles,
      Consumer<FetchProgress> progress,
      Optional<Consumer<String>> warnings,
      Clock clock) {
    this.warnings = warnings;
    this.options = options;
    this.withProfiles = withProfiles;
    this.progress = progress;
    this.clock = clock;
  }

  /** Starts a sync of the table {@code events}. */
  public static Sync all() {
    return of(Spelling.of(Resource.EVENTS));
  }

  /** Starts a sync of a table in the Workspace's DuckDB file. */
  public static Sync of(String table) {
    return named(DuckDbOptions.TABLE.name(), table);
  }

  /**
   * Starts a sync of a Delta or Iceberg table, such as {@code lake.events} or {@code
   * delta.`/path`}.
   */
  public static Sync ofSparkTable(String table) {
    return named(SyncOptions.SPARK_TABLE.name(), table);
  }

  /**
   * Sets {@code columns}, {@code metadata_columns}, {@code project_timezone} or {@code
   * lookback_days}, which are remembered; or, for this run, {@code to_date}, {@code recheck_days},
   * {@code chunk_days}, {@code max_workers}, {@code malformed_lines}, {@code mismatched_values} or
   * a connection option.
   */
  public Sync option(String name, Object value) {
    return options(Map.of(name, value.toString()));
  }

  public Sync options(Map<String, String> more) {
    return new Sync(RawOptions.overlay(options, more), withProfiles, progress, warnings, clock);
  }

  /** Sets the first day. A later one than before counts only if the table has no older row. */
  public Sync from(String date) {
    return option(EventOptions.FROM_DATE.name(), date);
  }

  public Sync from(LocalDate date) {
    return from(date.toString());
  }

  public Sync events(String... names) {
    return option(EventOptions.EVENTS.name(), Json.array(List.of(names)));
  }

  /** Filters by a Mixpanel expression. */
  public Sync where(String expression) {
    return option(EventOptions.WHERE.name(), expression);
  }

  /** Reads every day from this one on again, archived ones too. */
  public Sync refreshFrom(String date) {
    return option(SyncOptions.REFRESH_FROM.name(), date);
  }

  public Sync refreshFrom(LocalDate date) {
    return refreshFrom(date.toString());
  }

  /**
   * Deletes what Mixpanel's answer lacks, even where that is so much that the day would be held.
   */
  public Sync allowDeletes() {
    return option(SyncOptions.ALLOW_DELETES.name(), true);
  }

  /**
   * Also syncs the profiles: into {@code profiles}, or beside a lake table into {@code
   * NAME_profiles}.
   */
  public Sync withProfiles() {
    return new Sync(options, true, progress, warnings, clock);
  }

  /** Calls back on the syncing thread after each chunk is stored, and after the profiles. */
  public Sync onProgress(Consumer<FetchProgress> callback) {
    return new Sync(options, withProfiles, callback, warnings, clock);
  }

  /** Takes the sync's own warnings, which otherwise go to the log. */
  @Internal
  public Sync onWarning(Consumer<String> callback) {
    return new Sync(options, withProfiles, progress, Optional.of(callback), clock);
  }

  /** Lets a simulation run many nights in a moment. */
  @Internal
  public Sync at(Clock simulated) {
    return new Sync(options, withProfiles, progress, warnings, simulated);
  }

  SyncRun toRun(WorkspaceSession session) {
    RawOptions given = session.options(options);
    return new SyncRun(
        given,
        given.checkSync(),
        session.sessions(),
        Instant.ofEpochMilli(clock.millis()),
        withProfiles,
        FetchProgress.listenerOf(progress),
        warnings.orElseGet(() -> WorkspaceSession.context()::warn));
  }

  private static Sync named(String option, String table) {
    return new Sync(Map.of(option, table), false, step -> {}, Optional.empty(), Clock.systemUTC());
  }
}
