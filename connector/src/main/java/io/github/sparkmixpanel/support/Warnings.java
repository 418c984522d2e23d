package io.github.sparkmixpanel.support;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Where warnings go when Spark, and so its log, may be absent. */
public final class Warnings {
  public static final String LOGGER = "io.github.sparkmixpanel.Mixpanel";

  private static final Set<String> LOGGED = ConcurrentHashMap.newKeySet();

  private Warnings() {}

  public static void log(String message) {
    System.getLogger(LOGGER).log(System.Logger.Level.WARNING, message);
  }

  /** For a warning about a setting, which every read of the process would otherwise repeat. */
  public static void logOnce(String message) {
    if (LOGGED.add(message)) {
      log(message);
    }
  }
}
