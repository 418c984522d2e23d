package io.github.sparkmixpanel.spark.scan;

import io.github.sparkmixpanel.client.context.RequestContext;
import org.apache.spark.sql.connector.read.InputPartition;

/** An input partition that knows how to read itself. */
public interface MixpanelInputPartition extends InputPartition {
  RowSource open(RequestContext context);
}
