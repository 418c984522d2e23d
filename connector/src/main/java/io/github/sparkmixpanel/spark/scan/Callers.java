package io.github.sparkmixpanel.spark.scan;

import io.github.sparkmixpanel.api.Caller;
import io.github.sparkmixpanel.api.Lane;
import io.github.sparkmixpanel.io.Warnings;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes callers whose warnings go to Spark's log. */
public final class Callers {
  private static final Logger LOG = LoggerFactory.getLogger(Warnings.LOGGER);

  private Callers() {}

  public static Caller onDriver() {
    return inLane(Lane.ONLY);
  }

  static Caller inLane(Lane lane) {
    return new Caller(LOG::warn, lane, LocalDirs.scratchFolder());
  }
}
