package io.github.sparkmixpanel.store.sync;

import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.ColumnOptions;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.option.declared.SyncOptions;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The options that decide what a table's rows are, as {@link SyncOptions#OF_ROWS} lists them. */
record RowOptions(Map<String, String> texts) {
  static RowOptions in(Options options) {
    return new RowOptions(options.texts(SyncOptions.OF_ROWS));
  }

  static RowOptions in(Map<String, String> recorded) {
    return in(Options.of(SyncOptions.OF_ROWS, recorded, Map.of()));
  }

  /** Returns these options, with the given ones in place of those of the same name. */
  RowOptions overriddenBy(RowOptions given) {
    Map<String, String> both = new LinkedHashMap<>(texts);
    both.putAll(given.texts);
    return new RowOptions(both);
  }

  boolean has(Option<?> option) {
    return texts.containsKey(option.name());
  }

  boolean hasFilter() {
    return has(EventOptions.EVENTS) || has(EventOptions.WHERE);
  }

  /** Returns the first of these options for which the other's value means something else. */
  Optional<Option<?>> difference(RowOptions other, List<Option<?>> among) {
    return among.stream()
        .filter(option -> !meaning(option).equals(other.meaning(option)))
        .findFirst();
  }

  ZoneId zone() {
    return options().get(EventOptions.PROJECT_TIMEZONE);
  }

  String describe(Option<?> option) {
    return options().text(option).map(text -> "with " + option.show(text)).orElse("without it");
  }

  private Optional<?> meaning(Option<?> option) {
    if (option.equals(EventOptions.EVENTS)) {
      return options().find(EventOptions.EVENTS).map(Set::copyOf);
    }
    if (option.equals(ColumnOptions.COLUMNS)) {
      return options().find(ColumnOptions.COLUMNS).map(ddl -> ddl.replaceAll("\\s*,\\s*", ","));
    }
    return option.equals(EventOptions.PROJECT_TIMEZONE)
        ? Optional.of(zone().normalized())
        : options().find(option);
  }

  private Options options() {
    return Options.of(SyncOptions.OF_ROWS, texts, Map.of());
  }
}
