package io.github.sparkmixpanel.spark.read.profiles;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.context.UsageCounters;
import io.github.sparkmixpanel.spark.scan.MixpanelInputPartition;
import io.github.sparkmixpanel.spark.scan.RowSource;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;

/** So many rows without columns, which is all that {@code count(*)} asks for. */
record CountPartition(long rows, UsageCounters spentOnDriver) implements MixpanelInputPartition {
  @Override
  public RowSource open(RequestContext context) {
    context.usage().addAll(spentOnDriver);
    InternalRow empty = new GenericInternalRow(0);
    AtomicLong left = new AtomicLong(rows);
    return () -> left.getAndDecrement() > 0 ? empty : null;
  }
}
