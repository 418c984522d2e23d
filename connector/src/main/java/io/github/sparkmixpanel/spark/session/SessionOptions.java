package io.github.sparkmixpanel.spark.session;

import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.spark.compat.PassedOptions;
import io.github.sparkmixpanel.spark.compat.ScalaCollections;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Lays a read's options over the {@code spark.datasource.mixpanel.*} settings of its session. */
public final class SessionOptions {
  private SessionOptions() {}

  /**
   * Takes the options that Spark gave a provider. If they lack the session's settings, the active
   * session has them.
   */
  public static RawOptions ofProvider(SparkSession active, Map<String, String> given) {
    return PassedOptions.holdSessionSettings(given)
        ? layered(given, given, active)
        : of(active, given);
  }

  public static RawOptions of(SparkSession spark, Map<String, String> onRead) {
    return layered(onRead, ScalaCollections.toJava(spark.conf().getAll()), spark);
  }

  /** The same, for a caller that may have no Spark session at all. */
  public static RawOptions ifRunning(@Nullable SparkSession given, Map<String, String> onRead) {
    if (given != null) {
      return of(given, onRead);
    }
    boolean running =
        SparkSession.getActiveSession().isDefined() || SparkSession.getDefaultSession().isDefined();
    return running ? of(SparkSession.active(), onRead) : new RawOptions(onRead, Map.of());
  }

  private static RawOptions layered(
      Map<String, String> onRead, Map<String, String> settings, SparkSession spark) {
    Map<String, String> sessionWide = new HashMap<>();
    settings.forEach(
        (key, value) -> {
          if (key.startsWith(Options.SESSION_PREFIX)) {
            sessionWide.put(key.substring(Options.SESSION_PREFIX.length()), value);
          }
        });
    LoggedSecrets.warnOfAny(spark, Options.SESSION_PREFIX, sessionWide);
    LoggedSecrets.warnOfOptions(spark, onRead);
    return new RawOptions(onRead, sessionWide);
  }
}
