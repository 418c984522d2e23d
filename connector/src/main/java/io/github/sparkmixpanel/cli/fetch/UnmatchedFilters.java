package io.github.sparkmixpanel.cli.fetch;

import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.cli.runtime.OpenTables;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.support.Warnings;
import java.util.List;
import java.util.Map;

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
    Options.of(List.of(EventOptions.EVENTS), options, Map.of())
        .find(EventOptions.EVENTS)
        .flatMap(names -> OpenTables.unmatchedAmong(workspace, table, names))
        .ifPresent(fact -> Warnings.log(fact + HOW_TO_LIST));
  }
}
