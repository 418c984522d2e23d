package io.github.sparkmixpanel.spark.write.mixpanel;

import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.client.ingest.ProfileRecords;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.compat.FrameRows;
import io.github.sparkmixpanel.spark.compat.StreamSinkAdapter;
import java.util.Locale;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.OutputMode;
import org.jspecify.annotations.Nullable;

/** Writes each micro-batch of one query as a batch write does. */
public final class MixpanelStreamSink implements StreamSinkAdapter.MicroBatchWriter {
  private final WritePlan plan;
  private @Nullable SourceRows source;

  public MixpanelStreamSink(
      RawOptions raw, OutputMode mode, SessionResolver sessions, SparkSession spark) {
    if (raw.resourceOfWrite() == Resource.LOOKUP_TABLES) {
      throw new ConfigException(
          "A lookup table can be replaced only 100 times a day, so a stream cannot write it. Use a batch write.");
    }
    plan = WritePlan.of(raw, sessions, spark);
    if (plan.isDryRun()) {
      throw new ConfigException(
          "Option 'dry_run' is for a batch write: a stream's checkpoint would pass rows that were never sent. Try the same rows as a batch.");
    }
    // An event cannot be changed, so only profiles can follow an aggregate's updates.
    boolean takesMode =
        mode.equals(OutputMode.Append())
            || (mode.equals(OutputMode.Update()) && plan.format() instanceof ProfileRecords);
    if (!takesMode) {
      throw new ConfigException(
          "The output mode is %s, but what Mixpanel holds cannot be replaced. Use append or, for profiles, update."
              .formatted(mode.toString().toLowerCase(Locale.ROOT)));
    }
  }

  @Override
  public void write(StreamSinkAdapter.MicroBatch batch) {
    if (source == null) {
      source = SourceRows.of(batch.frame(), plan.format());
    }
    new CheckedWrite(plan, batch.queryId() + "-" + batch.id(), /* isOfStream= */ true)
        .run(FrameRows.asBatch(batch.frame()), source);
  }

  @Override
  public String toString() {
    return "mixpanel";
  }
}
