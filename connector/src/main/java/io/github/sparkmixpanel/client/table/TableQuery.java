package io.github.sparkmixpanel.client.table;

import io.github.sparkmixpanel.auth.Access;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import java.util.List;
import java.util.Map;

/** A question whose answer is a table, with columns that are known before it is sent. */
public interface TableQuery {
  List<ResultColumn> columns();

  /** Returns what is asked for, by name, with no secret. */
  Map<String, String> parameters();

  /** Says how many requests a fetch takes when all goes well. */
  default String cost() {
    return "1 request";
  }

  /** Fails, with no request, if the question is about another project than this one. */
  default void checkAccess(Access access) {}

  ResultTable fetch(MixpanelClient client);
}
