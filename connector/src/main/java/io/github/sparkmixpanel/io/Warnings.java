package io.github.sparkmixpanel.io;

/** Where warnings go when Spark, and so its log, may be absent. */
public final class Warnings {
  public static final String LOGGER = "io.github.sparkmixpanel.Mixpanel";

  private Warnings() {}

  public static void log(String message) {
    System.getLogger(LOGGER).log(System.Logger.Level.WARNING, message);
  }
}
