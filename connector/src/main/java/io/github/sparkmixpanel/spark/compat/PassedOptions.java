package io.github.sparkmixpanel.spark.compat;

import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.support.json.Json;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** What Spark puts among a provider's options, without any promise in its API. */
public final class PassedOptions {
  /** Every session has this setting. */
  private static final String MARKER = "spark.app.name";

  /**
   * The value for {@code SessionConfigSupport.keyPrefix}, which on Spark 3.5 is the only way to
   * learn the settings of the session that calls {@code load()}: the active one may be another.
   *
   * <p>A plain prefix would mix the settings with the read's options, which must win however they
   * are spelt. Spark puts the prefix into a regular expression and takes the first group as the
   * key, so this one hands the settings over under their full names.
   */
  public static final String KEY_PREFIX =
      "(?!)|(" + Pattern.quote(Options.SESSION_PREFIX) + ".+|" + Pattern.quote(MARKER) + ")|(?!)";

  private PassedOptions() {}

  /** Returns whether {@link #KEY_PREFIX} has brought the session's settings. */
  public static boolean holdSessionSettings(Map<String, String> options) {
    return options.containsKey(MARKER);
  }

  /** Returns whether these are the stored options of a {@code CREATE TABLE}. */
  public static boolean areOfCatalogTable(Map<String, String> options) {
    return options.containsKey("owner");
  }

  /** Leaves out the folder that a catalog gives each table, and passes as its path. */
  public static Map<String, String> withoutTableFolder(Map<String, String> options) {
    Map<String, String> own = new HashMap<>(options);
    own.computeIfPresent("path", (key, path) -> path.contains(":/") ? null : path);
    return own;
  }

  /** Returns the columns of a write's {@code partitionBy}. */
  public static List<String> partitionColumns(Map<String, String> options) {
    return Json.parse(options.getOrDefault("__partition_columns", "[]"))
        .valueStream()
        .map(JsonNode::asString)
        .toList();
  }
}
