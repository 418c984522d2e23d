package io.github.sparkmixpanel.spark.write.mixpanel;

import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.client.ingest.ProfileRecords;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.compat.StreamModes;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.distributions.Distribution;
import org.apache.spark.sql.connector.distributions.Distributions;
import org.apache.spark.sql.connector.expressions.Expression;
import org.apache.spark.sql.connector.expressions.Expressions;
import org.apache.spark.sql.connector.expressions.SortOrder;
import org.apache.spark.sql.connector.write.LogicalWriteInfo;
import org.apache.spark.sql.connector.write.RequiresDistributionAndOrdering;
import org.apache.spark.sql.connector.write.Write;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.types.StructType;

/** Plans each micro-batch of one streaming write. */
public final class StreamWrites {
  private final WritePlan plan;

  public StreamWrites(
      RawOptions raw, StructType schema, SessionResolver sessions, SparkSession spark) {
    if (raw.resourceOfWrite() == Resource.LOOKUP_TABLES) {
      throw new ConfigException(
          "A lookup table can be replaced only 100 times a day, so a stream cannot write it. Use a batch write.");
    }
    plan = WritePlan.of(raw, schema, sessions, spark);
    if (plan.isDryRun()) {
      throw new ConfigException(
          "Option 'dry_run' is for a batch write: a stream's checkpoint would pass rows that were never sent. Try the same rows as a batch.");
    }
  }

  public WriteBuilder newBuilder(LogicalWriteInfo info) {
    Write write = new MicroBatch(plan, info);
    // An event cannot be changed, so only profiles can follow an aggregate's updates.
    return StreamModes.builderOf(
        write,
        plan.format() instanceof ProfileRecords,
        () ->
            new ConfigException(
                "The output mode is complete, but Mixpanel cannot be emptied. Use append or, for profiles, update."));
  }

  /** A stream's frame cannot be coalesced from here, so a shuffle keeps it within max_workers. */
  private static final class MicroBatch extends MixpanelWrite
      implements RequiresDistributionAndOrdering {
    private final int partitions;
    private final Expression[] keys;

    MicroBatch(WritePlan plan, LogicalWriteInfo info) {
      super(plan, info.queryId(), total -> {});
      partitions = plan.maxWorkers();
      keys =
          plan.format().keyColumns().stream()
              .filter(plan.columns().names()::contains)
              .map(key -> Expressions.column("`" + plan.columns().nameIn(info.schema(), key) + "`"))
              .toArray(Expression[]::new);
    }

    @Override
    public Distribution requiredDistribution() {
      return Distributions.clustered(keys);
    }

    @Override
    public int requiredNumPartitions() {
      return partitions;
    }

    @Override
    public SortOrder[] requiredOrdering() {
      return new SortOrder[0];
    }
  }
}
