package io.github.sparkmixpanel.spark.session;

import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;

/**
 * Warns of secrets that Spark's event log holds in clear. Each job records all of its session's
 * settings there. Spark hides only those that it started with, if their names look secret.
 */
public final class LoggedSecrets {
  private static final String USUAL_REDACTION = "(?i)secret|password|token|access[.]?key";
  private static final String OPTION_REDACTION = "spark.sql.redaction.options.regex";
  private static final String PROXY_KEY = "|(?i)proxy$";
  private static final Set<String> WARNED = ConcurrentHashMap.newKeySet();

  private LoggedSecrets() {}

  /** Warns once of each setting, given by the option's name after the prefix. */
  public static void warnOfAny(SparkSession spark, String prefix, Set<String> names) {
    for (String name : names) {
      String key = prefix + name;
      if (isSecret(name) && isLogged(key, spark.sparkContext().getConf()) && WARNED.add(key)) {
        Callers.onDriver()
            .warn(
                ("Spark writes the setting %s to its event log in clear. Change that secret, unset the"
                        + " setting, and give it as an option of the read or in the environment.")
                    .formatted(key));
      }
    }
  }

  /**
   * Spark prints a stream's options in its plan, and its own rule would not hide a proxy's login.
   */
  public static void hideProxyFromPlans(SparkSession spark, Options options) {
    if (options.text(ConnectionOptions.PROXY).filter(proxy -> proxy.contains("@")).isPresent()) {
      String rule = spark.conf().get(OPTION_REDACTION);
      if (!rule.contains(PROXY_KEY)) {
        spark.conf().set(OPTION_REDACTION, rule + PROXY_KEY);
      }
    }
  }

  private static boolean isSecret(String name) {
    return ConnectionOptions.GROUP.options().stream()
        .anyMatch(option -> option.isSecret() && option.answersTo(name));
  }

  private static boolean isLogged(String key, SparkConf atStart) {
    Pattern redacted = Pattern.compile(atStart.get("spark.redaction.regex", USUAL_REDACTION));
    return atStart.getBoolean("spark.eventLog.enabled", false)
        && !(atStart.contains(key) && redacted.matcher(key).find());
  }
}
