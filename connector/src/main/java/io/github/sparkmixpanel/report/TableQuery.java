package io.github.sparkmixpanel.report;

import io.github.sparkmixpanel.api.MixpanelClient;
import java.util.List;
import java.util.Map;

/** One request whose reply is a table, with columns that are known before it is sent. */
public interface TableQuery {
  List<ResultColumn> columns();

  /** Returns what is asked for, by name, with no secret. */
  Map<String, String> parameters();

  ResultTable fetch(MixpanelClient client);
}
