package io.github.sparkmixpanel;

import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.option.declared.SyncOptions;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.support.Internal;
import io.github.sparkmixpanel.support.json.Json;
import java.time.Clock;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Which table to keep equal to Mixpanel. Immutable: each method returns a copy. The table remembers
 * its first day, filters, columns and time zone, so only its first sync needs them.
 *
 * <pre>{@code
 * Sync.of("purchases").from("2025-01-01").events("Purchase").option("columns", "amount DOUBLE")
 * }</pre>
 */
public final class Sync {
  private final Map<String, String> options;
  private final boolean withProfiles;
  private final Consumer<FetchProgress> progress;
  private final Clock clock;

  private Sync(
      Map<String, String> options,
      boolean withProfiles,
      Consumer<FetchProgress> progress,
      Clock clock) {
    this.options = options;
    this.withProfiles = withProfiles;
    this.progress = progress;
    this.clock = clock;
  }

  /** Starts a sync of the table {@code events}. */
  public static Sync all() {
    return of(Spelling.of(Resource.EVENTS));
  }

  public static Sync of(String table) {
    return new Sync(
        Map.of(DuckDbOptions.TABLE.name(), table), false, step -> {}, Clock.systemUTC());
  }

  /**
   * Sets {@code columns}, {@code metadata_columns}, {@code project_timezone} or {@code
   * lookback_days}, which are remembered; or, for this run, {@code chunk_days}, {@code
   * max_workers}, {@code malformed_lines}, {@code mismatched_values} or a connection option.
   */
  public Sync option(String name, Object value) {
    return options(Map.of(name, value.toString()));
  }

  public Sync options(Map<String, String> more) {
    return new Sync(RawOptions.overlay(options, more), withProfiles, progress, clock);
  }

  /** Sets the first day. A table that has rows can only be given an earlier one. */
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

  /** Reads every day from this one on again, for what changed after the look-back. */
  public Sync refreshFrom(String date) {
    return option(SyncOptions.REFRESH_FROM.name(), date);
  }

  public Sync refreshFrom(LocalDate date) {
    return refreshFrom(date.toString());
  }

  /** Also replaces the table {@code profiles}. */
  public Sync withProfiles() {
    return new Sync(options, true, progress, clock);
  }

  /** Calls back on the syncing thread after each chunk is stored, and after each page. */
  public Sync onProgress(Consumer<FetchProgress> callback) {
    return new Sync(options, withProfiles, callback, clock);
  }

  /** Lets a simulation run many nights in a moment. */
  @Internal
  public Sync at(Clock simulated) {
    return new Sync(options, withProfiles, progress, simulated);
  }

  Map<String, String> options() {
    return options;
  }

  boolean includesProfiles() {
    return withProfiles;
  }

  Consumer<FetchProgress> progress() {
    return progress;
  }

  Clock clock() {
    return clock;
  }
}
