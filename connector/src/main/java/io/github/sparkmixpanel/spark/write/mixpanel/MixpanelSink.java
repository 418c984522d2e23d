package io.github.sparkmixpanel.spark.write.mixpanel;

import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import java.util.Locale;
import java.util.UUID;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;

/** A batch write to Mixpanel. */
public final class MixpanelSink {
  private MixpanelSink() {}

  /** Returns what was sent, or for a dry run what would have been. */
  public static WriteResult save(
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
    WritePlan plan = WritePlan.of(raw, sessions, frame.sparkSession());
    return new CheckedWrite(plan, UUID.randomUUID().toString(), /* isOfStream= */ false)
        .run(frame, SourceRows.of(frame, plan.format()));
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
}
