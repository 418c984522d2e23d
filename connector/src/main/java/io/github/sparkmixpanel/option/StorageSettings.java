package io.github.sparkmixpanel.option;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeSet;

/**
 * A read's or a write's options for Hadoop, such as {@code fs.s3a.access.key}. They are never
 * shown.
 */
public record StorageSettings(Map<String, String> values) implements Serializable {
  /** Takes each key with a dot, except the settings that Spark passes on. */
  public static StorageSettings among(Map<String, String> options) {
    Map<String, String> values = new HashMap<>(options);
    values.keySet().removeIf(key -> !key.contains(".") || key.startsWith("spark."));
    return new StorageSettings(Map.copyOf(values));
  }

  /** Returns whether the key is a file system's, and looks as if it holds a secret. */
  public static boolean isSecret(String key) {
    return key.matches("(?i)fs\\..*(key|secret|token|password|sas).*");
  }

  @Override
  public String toString() {
    return new TreeSet<>(values.keySet()).toString();
  }
}
