package io.github.sparkmixpanel.cli.fetch;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.cli.runtime.OpenTables;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.support.Warnings;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Warns of filters that match nothing, since Mixpanel takes a mistyped name without a word. */
record UnmatchedFilters(Map<String, String> options) {
  private static final String HOW_TO_LIST = " 'mp-spark inspect events' lists the names.";

  /** For a fetch or a sync that brought no rows. */
  void warnOfNoRows(String consequence) {
    boolean byName = options.containsKey(EventOptions.EVENTS.name());
    if (byName || options.containsKey(EventOptions.WHERE.name())) {
      Warnings.log("Nothing matched the filters" + consequence + "." + (byName ? HOW_TO_LIST : ""));
    } else if (!consequence.isEmpty()) {
      Warnings.log("Mixpanel has no rows for this" + consequence + ".");
    }
  }

  /** For a fetch that brought some, but perhaps not of every name. */
  void warnOfNamesMissingFrom(String table, Workspace workspace) {
    Optional<List<String>> names =
        Options.of(List.of(EventOptions.EVENTS), options, Map.of()).find(EventOptions.EVENTS);
    if (names.isEmpty()) {
      return;
    }
    List<@Nullable Object> stored =
        workspace
            .sql("SELECT DISTINCT event_name FROM " + OpenTables.sqlName(workspace, table))
            .column("event_name");
    String missing =
        names.get().stream()
            .filter(name -> !stored.contains(name))
            .map(Option::quote)
            .collect(joining(", "));
    if (!missing.isEmpty()) {
      Warnings.log("No event matched " + missing + "." + HOW_TO_LIST);
    }
  }
}
