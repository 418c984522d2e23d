package io.github.sparkmixpanel.spark.read.profiles;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.context.UsageCounters;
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
  public RowSource open(RequestContext context) {
    context.usage().addAll(spentOnDriver);

    return new ProfileRows(connection, context, List.of(() -> run), columns, profile -> true, null);
  }
}
