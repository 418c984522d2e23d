package io.github.sparkmixpanel.spark.session;

import io.github.sparkmixpanel.client.caller.Caller;
import io.github.sparkmixpanel.client.caller.PacingSlot;
import io.github.sparkmixpanel.spark.compat.SparkProcess;
import io.github.sparkmixpanel.support.Warnings;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes each {@link Caller} whose warnings go to Spark's log. */
public final class Callers {
  private static final Logger LOG = LoggerFactory.getLogger(Warnings.LOGGER);

  private Callers() {}

  public static Caller onDriver() {
    return inSlot(PacingSlot.ONLY, Warnings.collector().andThen(Callers::log));
  }

  public static Caller inSlot(PacingSlot slot, Consumer<String> warnings) {
    return new Caller(warnings, slot, SparkProcess.scratchFolder());
  }

  static void log(String warning) {
    LOG.warn(warning);
  }
}
