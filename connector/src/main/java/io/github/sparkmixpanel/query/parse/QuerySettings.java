package io.github.sparkmixpanel.query.parse;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The typed values that a query was given. Immutable. */
public final class QuerySettings {
  public static final QuerySettings NONE = new QuerySettings(Map.of());

  private final Map<QuerySetting<?>, Entry<?>> entries;

  private record Entry<T>(QuerySetting<T> setting, T value) {
    String text() {
      return setting.writer().apply(value);
    }
  }

  private QuerySettings(Map<QuerySetting<?>, Entry<?>> entries) {
    this.entries = entries;
  }

  public static QuerySettings read(FaultCollector faults, List<QuerySetting<?>> declared) {
    QuerySettings settings = NONE;
    for (QuerySetting<?> setting : declared) {
      settings = settings.withValueOf(setting, faults.valueOf(setting));
    }
    return settings;
  }

  public <T> QuerySettings with(QuerySetting<T> setting, T value) {
    Map<QuerySetting<?>, Entry<?>> more = new LinkedHashMap<>(entries);
    more.put(setting, new Entry<>(setting, value));
    return new QuerySettings(more);
  }

  QuerySettings without(List<QuerySetting<?>> settings) {
    Map<QuerySetting<?>, Entry<?>> fewer = new LinkedHashMap<>(entries);
    settings.forEach(fewer::remove);
    return new QuerySettings(fewer);
  }

  @SuppressWarnings("unchecked") // Only `with` adds entries, each under its own setting.
  public <T> Optional<T> find(QuerySetting<T> setting) {
    return Optional.ofNullable((Entry<T>) entries.get(setting)).map(Entry::value);
  }

  public <T> @Nullable T orNull(QuerySetting<T> setting) {
    return find(setting).orElse(null);
  }

  /** For a setting that has a default, or is required and has been checked. */
  public <T> T get(QuerySetting<T> setting) {
    return find(setting).or(setting::fallback).orElseThrow();
  }

  public Map<String, String> toOptions() {
    Map<String, String> options = new LinkedHashMap<>();
    entries.forEach((setting, entry) -> options.put(setting.option().name(), entry.text()));
    return options;
  }

  private <T> QuerySettings withValueOf(QuerySetting<T> setting, OptionValue given) {
    return given.isPresent()
        ? setting.reader().apply(given).map(value -> with(setting, value)).orElse(this)
        : this;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof QuerySettings settings && entries.equals(settings.entries);
  }

  @Override
  public int hashCode() {
    return entries.hashCode();
  }
}
