package io.github.sparkmixpanel.spark.session;

import io.github.sparkmixpanel.client.caller.Caller;
import io.github.sparkmixpanel.client.caller.PacingSlot;
import io.github.sparkmixpanel.spark.compat.SparkProcess;
import io.github.sparkmixpanel.support.Warnings;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes each {@link Caller} whose warnings go to Spark's log. */
public final class Callers {
  private static final Logger LOG = LoggerFactory.getLogger(Warnings.LOGGER);

  private Callers() {}

  public static Caller onDriver() {
    return inSlot(PacingSlot.ONLY);
  }

  public static Caller inSlot(PacingSlot slot) {
    return new Caller(LOG::warn, slot, SparkProcess.scratchFolder());
  }
}
