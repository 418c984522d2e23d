package io.github.sparkmixpanel.sync.rules;

import io.github.sparkmixpanel.option.ColumnList;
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
import java.util.stream.Stream;

/** The options that decide what a table's rows are, as {@link SyncOptions#OF_ROWS} lists them. */
public record RowOptions(Map<String, String> texts) {
  public static final RowOptions NONE = new RowOptions(Map.of());

  public static final List<Option<?>> FILTERS = List.of(EventOptions.EVENTS, EventOptions.WHERE);

  public static RowOptions in(Options options) {
    return new RowOptions(options.texts(SyncOptions.OF_ROWS));
  }

  public static RowOptions in(Map<String, String> recorded) {
    return in(Options.of(SyncOptions.OF_ROWS, recorded, Map.of()));
  }

  /** Returns these options, with the given ones in place of those of the same name. */
  public RowOptions overriddenBy(RowOptions given) {
    Map<String, String> both = new LinkedHashMap<>(texts);
    both.putAll(given.texts);
    return new RowOptions(both);
  }

  public RowOptions with(Option<?> option, String text) {
    return overriddenBy(new RowOptions(Map.of(option.name(), text)));
  }

  public RowOptions without(List<Option<?>> options) {
    Map<String, String> left = new LinkedHashMap<>(texts);
    options.forEach(option -> left.remove(option.name()));
    return new RowOptions(left);
  }

  /** Returns these options with the given columns added. No column is ever taken away. */
  public RowOptions withColumnsOf(RowOptions given) {
    return Stream.of(this, given)
        .flatMap(each -> each.options().find(ColumnOptions.COLUMNS).stream())
        .distinct()
        .reduce(ColumnList::union)
        .map(columns -> with(ColumnOptions.COLUMNS, columns))
        .orElse(this);
  }

  /** Returns the options of a read, whose columns mean the same in every Spark session. */
  public Map<String, String> ofRead() {
    return options()
        .find(ColumnOptions.COLUMNS)
        .map(columns -> with(ColumnOptions.COLUMNS, ColumnList.withInstants(columns)))
        .orElse(this)
        .texts();
  }

  public boolean hasFilter() {
    return options().has(EventOptions.EVENTS) || options().has(EventOptions.WHERE);
  }

  public Optional<List<String>> eventNames() {
    return options().find(EventOptions.EVENTS);
  }

  public boolean hasWhere() {
    return options().has(EventOptions.WHERE);
  }

  /** Returns the first of these options for which the other's value means something else. */
  public Optional<Option<?>> difference(RowOptions other, List<Option<?>> among) {
    return among.stream()
        .filter(option -> !meaning(option).equals(other.meaning(option)))
        .findFirst();
  }

  public ZoneId zone() {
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
      return options().find(ColumnOptions.COLUMNS).map(ColumnList::declarations);
    }
    if (option.equals(EventOptions.PROJECT_TIMEZONE)) {
      return Optional.of(zone().normalized());
    }
    return option.defaultText().isPresent()
        ? Optional.of(options().get(option))
        : options().find(option);
  }

  private Options options() {
    return Options.of(SyncOptions.OF_ROWS, texts, Map.of());
  }
}
