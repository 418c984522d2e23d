package io.github.sparkmixpanel.query.parse;

import java.util.List;

/** One kind of report: its options, and the rules between them. */
public interface ReportGrammar {
  /** Returns the options that are not in {@link SharedGrammar}. */
  List<QuerySetting<?>> ownSettings();

  default QuerySettings withDefaults(QuerySettings given) {
    return given;
  }

  void check(QuerySettings settings, FaultCollector faults);
}
