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
  public static StorageSettings among(Map<String, String> onRead, Map<String, String> sessionWide) {
    Map<String, String> values = new HashMap<>(sessionWide);
    values.putAll(onRead);
    values.keySet().removeIf(key -> !takes(key));
    return new StorageSettings(Map.copyOf(values));
  }

  /** Hadoop gets each key with a dot, except the settings that Spark passes on. */
  public static boolean takes(String key) {
    return key.contains(".") && !key.startsWith("spark.");
  }

  /** Returns whether the key is a file system's, and looks as if it holds a secret. */
  public static boolean isSecret(String key) {
    return key.matches("(?i)fs\\..*(key|secret|token|password|sas|credential).*");
  }

  @Override
  public String toString() {
    return new TreeSet<>(values.keySet()).toString();
  }
}
