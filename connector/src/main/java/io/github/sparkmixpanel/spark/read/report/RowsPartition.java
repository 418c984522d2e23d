package io.github.sparkmixpanel.spark.read.report;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.context.UsageCounters;
import io.github.sparkmixpanel.spark.scan.MixpanelInputPartition;
import io.github.sparkmixpanel.spark.scan.RowSource;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rows that the driver already has.
 *
 * @param spentOnDriver the cost of fetching them, which this task reports as its own
 */
record RowsPartition(List<List<@Nullable Object>> rows, UsageCounters spentOnDriver)
    implements MixpanelInputPartition {
  @Override
  public RowSource open(RequestContext context) {
    context.usage().addAll(spentOnDriver);
    Iterator<List<@Nullable Object>> remaining = rows.iterator();
    return () -> remaining.hasNext() ? SparkValues.row(remaining.next()) : null;
  }
}
