package io.github.sparkmixpanel.spark.session;

import io.github.sparkmixpanel.client.context.PacingSlot;
import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.spark.compat.SparkProcess;
import io.github.sparkmixpanel.support.Warnings;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes each {@link RequestContext} whose warnings go to Spark's log. */
public final class RequestContexts {
  private static final Logger LOG = LoggerFactory.getLogger(Warnings.LOGGER);

  private RequestContexts() {}

  public static RequestContext onDriver() {
    return inSlot(PacingSlot.ONLY, Warnings.collector().andThen(RequestContexts::log));
  }

  public static RequestContext inSlot(PacingSlot slot, Consumer<String> warnings) {
    return new RequestContext(warnings, slot, SparkProcess.scratchFolder());
  }

  public static void log(String warning) {
    LOG.warn(warning);
  }
}
