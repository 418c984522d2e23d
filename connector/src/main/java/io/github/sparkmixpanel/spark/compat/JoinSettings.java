package io.github.sparkmixpanel.spark.compat;

import org.apache.spark.sql.internal.SQLConf;

/** How the session whose query is being planned joins tables. */
public final class JoinSettings {
  private static final long DEFAULT_THRESHOLD = 10 << 20;

  private JoinSettings() {}

  /** Returns whether Spark would broadcast a side of this size without a hint. */
  public static boolean wouldBroadcast(long bytes) {
    return bytes
        <= Internals.orElse(
            () -> SQLConf.get().autoBroadcastJoinThreshold(), () -> DEFAULT_THRESHOLD);
  }
}
