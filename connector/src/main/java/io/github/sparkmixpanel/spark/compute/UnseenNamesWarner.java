package io.github.sparkmixpanel.spark.compute;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.query.compute.source.ReadPlan;
import io.github.sparkmixpanel.query.compute.source.UnseenNames;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.AccumulatorV2;
import org.jspecify.annotations.Nullable;

/**
 * Warns of the names that no partition has seen, once all have reported. A report is a lazy frame,
 * so this is the only moment at which the driver learns that it has been computed.
 */
final class UnseenNamesWarner extends AccumulatorV2<Map.Entry<Integer, UnseenNames>, Integer> {
  private static final long serialVersionUID = 1;

  private final HashMap<Integer, UnseenNames> byPartition = new HashMap<>();
  private final int partitions;

  /** Only the driver's own has one. */
  private transient @Nullable Consumer<UnseenNames> onAll;

  private UnseenNamesWarner(int partitions) {
    this.partitions = partitions;
  }

  static UnseenNamesWarner of(SparkSession spark, int partitions, ReadPlan plan) {
    UnseenNamesWarner warner = new UnseenNamesWarner(partitions);
    RequestContext driver = RequestContexts.onDriver();
    warner.onAll =
        unseen ->
            unseen
                .warnings(
                    kind ->
                        kind == UnseenNames.Kind.PROPERTY
                            ? plan.events().propertyNames()
                            : List.of())
                .forEach(driver::warn);
    spark.sparkContext().register(warner);
    return warner;
  }

  void addOfThisTask(UnseenNames unseen) {
    add(Map.entry(TaskContext.getPartitionId(), unseen));
  }

  @Override
  public void add(Map.Entry<Integer, UnseenNames> ofPartition) {
    byPartition.put(ofPartition.getKey(), ofPartition.getValue());
  }

  @Override
  public void merge(AccumulatorV2<Map.Entry<Integer, UnseenNames>, Integer> ofTask) {
    byPartition.putAll(((UnseenNamesWarner) ofTask).byPartition);
    if (onAll != null && byPartition.size() == partitions) {
      UnseenNames all = byPartition.values().iterator().next();
      byPartition.values().forEach(all::add);
      onAll.accept(all);
      onAll = null;
    }
  }

  @Override
  public UnseenNamesWarner copy() {
    UnseenNamesWarner copy = new UnseenNamesWarner(partitions);
    copy.byPartition.putAll(byPartition);
    return copy;
  }

  @Override
  public void reset() {
    byPartition.clear();
  }

  @Override
  public boolean isZero() {
    return byPartition.isEmpty();
  }

  /** Returns how many partitions have reported. */
  @Override
  public Integer value() {
    return byPartition.size();
  }
}
