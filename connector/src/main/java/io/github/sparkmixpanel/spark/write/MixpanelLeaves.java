package io.github.sparkmixpanel.spark.write;

import io.github.sparkmixpanel.spark.compat.PlanNode;
import io.github.sparkmixpanel.spark.scan.MixpanelBatch;
import io.github.sparkmixpanel.spark.scan.MixpanelScan;
import io.github.sparkmixpanel.spark.scan.MixpanelTable;
import io.github.sparkmixpanel.support.Lists;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the connector's own tables and scans in a plan. */
public final class MixpanelLeaves {
  private MixpanelLeaves() {}

  public static Optional<MixpanelTable> table(PlanNode node) {
    return node.table().filter(MixpanelTable.class::isInstance).map(MixpanelTable.class::cast);
  }

  public static Stream<MixpanelBatch> batches(PlanNode node) {
    return Lists.only(MixpanelScan.class, node.scans()).stream().map(MixpanelScan::batch);
  }
}
