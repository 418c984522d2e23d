package io.github.sparkmixpanel.spark.read.profiles;

import io.github.sparkmixpanel.client.caller.Caller;
import io.github.sparkmixpanel.client.caller.UsageCounters;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.client.profiles.PageSequence;
import io.github.sparkmixpanel.spark.read.column.ScanColumns;
import io.github.sparkmixpanel.spark.scan.MixpanelInputPartition;
import io.github.sparkmixpanel.spark.scan.RowSource;
import java.util.List;

/**
 * One worker's pages of a session that the driver opened.
 *
 * @param spentOnDriver the cost of opening it, which this task reports as its own
 */
record PagesPartition(
    Connection connection, PageSequence run, ScanColumns columns, UsageCounters spentOnDriver)
    implements MixpanelInputPartition {

  @Override
  public RowSource open(Caller caller) {
    caller.usage().addAll(spentOnDriver);

    return new ProfileRows(connection, caller, List.of(() -> run), columns, profile -> true, null);
  }
}
