package io.github.sparkmixpanel.query;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The typed values that a query was given. Immutable. */
final class Settings {
  static final Settings NONE = new Settings(Map.of());

  private final Map<Setting<?>, Entry<?>> entries;

  private record Entry<T>(Setting<T> setting, T value) {
    String text() {
      return setting.writer().apply(value);
    }
  }

  private Settings(Map<Setting<?>, Entry<?>> entries) {
    this.entries = entries;
  }

  static Settings read(Reading reading, List<Setting<?>> declared) {
    Settings settings = NONE;
    for (Setting<?> setting : declared) {
      settings = settings.withValueOf(setting, reading.node(setting));
    }
    return settings;
  }

  <T> Settings with(Setting<T> setting, T value) {
    Map<Setting<?>, Entry<?>> more = new LinkedHashMap<>(entries);
    more.put(setting, new Entry<>(setting, value));
    return new Settings(more);
  }

  @SuppressWarnings("unchecked") // Only `with` adds entries, each under its own setting.
  <T> Optional<T> find(Setting<T> setting) {
    return Optional.ofNullable((Entry<T>) entries.get(setting)).map(Entry::value);
  }

  <T> @Nullable T orNull(Setting<T> setting) {
    return find(setting).orElse(null);
  }

  /** For a setting that has a default, or is required and has been checked. */
  <T> T get(Setting<T> setting) {
    return find(setting).or(setting::fallback).orElseThrow();
  }

  Map<String, String> toOptions() {
    Map<String, String> options = new LinkedHashMap<>();
    entries.forEach((setting, entry) -> options.put(setting.option().name(), entry.text()));
    return options;
  }

  private <T> Settings withValueOf(Setting<T> setting, Node node) {
    return node.isPresent()
        ? setting.reader().apply(node).map(value -> with(setting, value)).orElse(this)
        : this;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Settings settings && entries.equals(settings.entries);
  }

  @Override
  public int hashCode() {
    return entries.hashCode();
  }
}
