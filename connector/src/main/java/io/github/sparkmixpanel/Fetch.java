package io.github.sparkmixpanel;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.store.load.TableWrite;
import io.github.sparkmixpanel.support.json.Json;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * What to fetch, and into which table. Immutable: each method returns a copy.
 *
 * <pre>{@code
 * Fetch.into("jan").from("2025-01-01").to("2025-01-31").events("Purchase").append()
 * }</pre>
 */
public final class Fetch {
  private final Map<String, String> readOptions;
  private final Map<String, String> writeOptions;
  private final TableWrite.Mode mode;
  private final Consumer<FetchProgress> progress;

  private Fetch(
      Map<String, String> readOptions,
      Map<String, String> writeOptions,
      TableWrite.Mode mode,
      Consumer<FetchProgress> progress) {
    this.readOptions = readOptions;
    this.writeOptions = writeOptions;
    this.mode = mode;
    this.progress = progress;
  }

  /** Starts a fetch into the default table, {@code events} or {@code profiles}, or for a stream. */
  public static Fetch all() {
    return new Fetch(Map.of(), Map.of(), TableWrite.Mode.CREATE, step -> {});
  }

  /** Starts a fetch into a table, which must not exist unless it is appended to or replaced. */
  public static Fetch into(String table) {
    return all().option(DuckDbOptions.TABLE.name(), table);
  }

  /**
   * Sets any option of the resource, or {@code key}, {@code on_conflict}, {@code merge_schema},
   * {@code replace_where} or {@code batch_size}.
   */
  public Fetch option(String name, Object value) {
    boolean forWrite =
        Stream.of(
                DuckDbOptions.TABLE,
                DuckDbOptions.KEY,
                DuckDbOptions.ON_CONFLICT,
                DuckDbOptions.MERGE_SCHEMA,
                DuckDbOptions.REPLACE_WHERE,
                DuckDbOptions.BATCH_SIZE)
            .anyMatch(option -> Spelling.same(option.name(), name));
    return forWrite
        ? new Fetch(readOptions, with(writeOptions, name, value), mode, progress)
        : new Fetch(with(readOptions, name, value), writeOptions, mode, progress);
  }

  public Fetch options(Map<String, String> options) {
    Fetch fetch = this;
    for (Map.Entry<String, String> option : options.entrySet()) {
      fetch = fetch.option(option.getKey(), option.getValue());
    }
    return fetch;
  }

  public Fetch from(String date) {
    return option(EventOptions.FROM_DATE.name(), date);
  }

  public Fetch from(LocalDate date) {
    return from(date.toString());
  }

  public Fetch to(String date) {
    return option(EventOptions.TO_DATE.name(), date);
  }

  public Fetch to(LocalDate date) {
    return to(date.toString());
  }

  public Fetch events(String... names) {
    return option(EventOptions.EVENTS.name(), Json.array(List.of(names)));
  }

  /** Filters by a Mixpanel expression. */
  public Fetch where(String expression) {
    return option(EventOptions.WHERE.name(), expression);
  }

  public Fetch batchSize(int rows) {
    return option(DuckDbOptions.BATCH_SIZE.name(), rows);
  }

  /** Adds the rows that the table lacks, and creates it if need be. */
  public Fetch append() {
    return in(TableWrite.Mode.APPEND);
  }

  /** Swaps the table for a new one, if every part succeeds. */
  public Fetch replace() {
    return in(TableWrite.Mode.REPLACE);
  }

  /** Swaps the rows that meet a DuckDB condition for the fetched ones, if every part succeeds. */
  public Fetch replaceWhere(String condition) {
    return option(DuckDbOptions.REPLACE_WHERE.name(), condition).replace();
  }

  /** Calls back on the fetching thread after each chunk or page. */
  public Fetch onProgress(Consumer<FetchProgress> callback) {
    return new Fetch(readOptions, writeOptions, mode, callback);
  }

  Map<String, String> readOptions() {
    return readOptions;
  }

  Map<String, String> writeOptions() {
    return writeOptions;
  }

  TableWrite.Mode mode() {
    return mode;
  }

  Consumer<FetchProgress> progress() {
    return progress;
  }

  private Fetch in(TableWrite.Mode newMode) {
    if (mode != TableWrite.Mode.CREATE && mode != newMode) {
      throw new ConfigException("A fetch cannot both append and replace: keep one.");
    }
    return new Fetch(readOptions, writeOptions, newMode, progress);
  }

  private static Map<String, String> with(Map<String, String> options, String name, Object value) {
    return RawOptions.overlay(options, Map.of(name, value.toString()));
  }
}
