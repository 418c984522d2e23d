package io.github.sparkmixpanel.spark.session;

import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.StorageSettings;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import io.github.sparkmixpanel.option.declared.WriteOptions;
import io.github.sparkmixpanel.spark.compat.ScalaCollections;
import io.github.sparkmixpanel.spark.compat.SessionInternals;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.Warnings;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Warns of secrets that Spark's event log holds in clear. Each job records all of its session's
 * settings there. Spark hides only those that it started with, if their names look secret. A Spark
 * Connect server also records the text of each plan, with its options.
 */
public final class LoggedSecrets {
  private static final String USUAL_REDACTION = "(?i)secret|password|token|access[.]?key";
  private static final String OPTION_REDACTION = "spark.sql.redaction.options.regex";
  private static final String TEXT_REDACTION = "spark.sql.redaction.string.regex";
  private static final String TAG_OF_CONNECT = "SparkConnect_OperationTag";
  private static final String MORE_KEYS = "|(?i)proxy$|(?i)^fs\\.";
  private static final String SAFE_ON_CONNECT =
      "in the server's environment or in an account that is saved there";

  private LoggedSecrets() {}

  /** Warns once of each setting, given by the option's name after the prefix. */
  public static void warnOfAny(SparkSession spark, String prefix, Map<String, String> settings) {
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      String key = prefix + setting.getKey();
      if (isSecret(setting.getKey(), setting.getValue())
          && isLogged(key, spark.sparkContext().getConf())
          && Warnings.isFirst(key)) {
        RequestContexts.onDriver()
            .warn(
                ("Spark writes the setting %s to its event log in clear. Change that secret, unset the"
                        + " setting, and give it %s.")
                    .formatted(
                        key,
                        servesConnect(spark)
                            ? SAFE_ON_CONNECT
                            : "as an option of the read or in the environment"));
      }
    }
  }

  /** Warns once if a Spark Connect client has given a secret as an option. */
  public static void warnOfOptions(SparkSession spark, Map<String, String> options) {
    if (!servesConnect(spark) || !hasEventLog(spark.sparkContext().getConf())) {
      return;
    }
    options.entrySet().stream()
        .filter(
            option ->
                isSecret(option.getKey(), option.getValue())
                    && !isRedactedInPlans(option.getKey(), spark))
        .findFirst()
        .filter(any -> Warnings.isFirst(TAG_OF_CONNECT))
        .ifPresent(
            option ->
                RequestContexts.onDriver()
                    .warn(
                        ("This Spark Connect server writes each plan to its event log, with the option %s in clear. Change"
                                + " that secret. Keep credentials %s. To have Spark hide a secret that must be an option, such as"
                                + " project_token, see docs/guide/connect.md.")
                            .formatted(option.getKey(), SAFE_ON_CONNECT)));
  }

  /** Spark prints options in some plans. Its own rule misses a proxy's login and Azure's keys. */
  public static void hideFromPlans(SparkSession spark, Options options) {
    if (options.text(ConnectionOptions.PROXY).filter(proxy -> proxy.contains("@")).isPresent()
        || options.storage().values().keySet().stream().anyMatch(key -> key.startsWith("fs."))) {
      String rule = spark.conf().get(OPTION_REDACTION);
      if (!rule.contains(MORE_KEYS)) {
        spark.conf().set(OPTION_REDACTION, rule + MORE_KEYS);
      }
    }
  }

  private static boolean isSecret(String name, @Nullable String value) {
    if (ConnectionOptions.PROXY.answersTo(name)) {
      return value != null && value.contains("@");
    }
    return StorageSettings.isSecret(name)
        || Lists.plus(ConnectionOptions.GROUP.options(), WriteOptions.OF_RECORDS.options()).stream()
            .anyMatch(option -> option.isSecret() && option.answersTo(name));
  }

  /** The server tags the jobs of each of its operations. */
  private static boolean servesConnect(SparkSession spark) {
    return String.valueOf(spark.sparkContext().getLocalProperty("spark.job.tags"))
        .contains(TAG_OF_CONNECT);
  }

  /** Tries the session's rule on an option, as the text of a plan has it. */
  private static boolean isRedactedInPlans(String name, SparkSession spark) {
    String rule = ScalaCollections.toJava(spark.conf().getAll()).get(TEXT_REDACTION);
    String sample = "options {\n  key: \"%s\"\n  value: \"SAMPLE\"\n}".formatted(name);
    // A secret in the text of a SQL statement has another form.
    return rule != null
        && !SessionInternals.isCreatingView(spark)
        && !sample.replaceAll(rule, "").contains("SAMPLE");
  }

  private static boolean hasEventLog(SparkConf atStart) {
    return atStart.getBoolean("spark.eventLog.enabled", false);
  }

  private static boolean isLogged(String key, SparkConf atStart) {
    Pattern redacted = Pattern.compile(atStart.get("spark.redaction.regex", USUAL_REDACTION));
    return hasEventLog(atStart) && !(atStart.contains(key) && redacted.matcher(key).find());
  }
}
