package io.github.sparkmixpanel.spark.write.mixpanel;

import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.client.caller.UsageCounters;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.scan.PlannedBatchProvider;
import io.github.sparkmixpanel.support.JobFailures;
import java.util.Locale;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.connector.catalog.SupportsWrite;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.write.LogicalWriteInfo;
import org.apache.spark.sql.connector.write.Write;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.types.StructType;

/** A batch write to Mixpanel. */
public final class MixpanelSink {
  private MixpanelSink() {}

  /** Returns what was sent, or for a dry run what would have been. */
  public static UsageCounters save(
      Dataset<Row> frame, RawOptions raw, SaveMode mode, SessionResolver sessions) {
    if (raw.resourceOfWrite() == Resource.LOOKUP_TABLES) {
      require(mode, SaveMode.Overwrite, "Mixpanel can only replace a lookup table whole");
      return LookupSink.save(frame, raw.checkWrite(), sessions);
    }
    require(
        mode,
        SaveMode.Append,
        mode == SaveMode.Overwrite
            ? "what Mixpanel holds cannot be replaced"
            : "a write can only add to what Mixpanel holds");
    WritePlan plan = WritePlan.of(raw, frame.schema(), sessions, frame.sparkSession());
    UsageCounters total = new UsageCounters();
    // A task has at least one request under way, so there must be no more tasks than workers.
    Dataset<Row> rows = plan.isDryRun() ? frame : frame.coalesce(plan.maxWorkers());
    return JobFailures.unwrapping(
        () -> {
          PlannedBatchProvider.append(rows, new PlannedTarget(plan, frame.schema(), total));
          return total;
        });
  }

  private static void require(SaveMode mode, SaveMode needed, String why) {
    if (mode != needed) {
      throw new ConfigException(
          "The mode is %s%s, but %s. Add .mode(\"%s\")."
              .formatted(
                  mode.name().toLowerCase(Locale.ROOT),
                  mode == SaveMode.ErrorIfExists ? " (Spark's default)" : "",
                  why,
                  needed.name().toLowerCase(Locale.ROOT)));
    }
  }

  private static final class PlannedTarget implements SupportsWrite {
    private final WritePlan plan;
    private final StructType schema;
    private final UsageCounters total;

    PlannedTarget(WritePlan plan, StructType schema, UsageCounters total) {
      this.plan = plan;
      this.schema = schema;
      this.total = total;
    }

    @Override
    public String name() {
      return "mixpanel";
    }

    @Override
    @SuppressWarnings("deprecation") // Still abstract in Spark 3.5.
    public StructType schema() {
      return schema;
    }

    @Override
    public Set<TableCapability> capabilities() {
      return Set.of(TableCapability.BATCH_WRITE, TableCapability.ACCEPT_ANY_SCHEMA);
    }

    @Override
    public WriteBuilder newWriteBuilder(LogicalWriteInfo info) {
      return new WriteBuilder() {
        @Override
        public Write build() {
          return new MixpanelWrite(plan, info.queryId(), total::addAll);
        }
      };
    }
  }
}
