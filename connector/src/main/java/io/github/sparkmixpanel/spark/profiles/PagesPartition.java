package io.github.sparkmixpanel.spark.profiles;

import io.github.sparkmixpanel.api.Caller;
import io.github.sparkmixpanel.api.Connection;
import io.github.sparkmixpanel.api.MixpanelClient;
import io.github.sparkmixpanel.api.Usage;
import io.github.sparkmixpanel.engage.PageRun;
import io.github.sparkmixpanel.spark.column.Columns;
import io.github.sparkmixpanel.spark.scan.RowPartition;
import io.github.sparkmixpanel.spark.scan.RowSource;
import java.util.List;

/**
 * One worker's pages of a session that the driver opened.
 *
 * @param spentOnDriver the cost of opening it, which this task reports as its own
 */
record PagesPartition(Connection connection, PageRun run, Columns columns, Usage spentOnDriver)
    implements RowPartition {

  @Override
  public RowSource open(Caller caller) {
    caller.usage().addAll(spentOnDriver);
    MixpanelClient client = new MixpanelClient(connection, caller);
    return new ProfileRows(
        client, List.of(() -> run), columns, caller.usage(), profile -> true, null);
  }
}
