package io.github.sparkmixpanel.spark.compat;

import io.github.sparkmixpanel.error.ConfigException;
import java.util.function.Supplier;

/** Calls what Spark does not promise to keep, and a fork such as Databricks' may lack. */
final class Internals {
  private Internals() {}

  static <T> T orElse(Supplier<T> internal, Supplier<T> fallback) {
    try {
      return internal.get();
    } catch (LinkageError missing) {
      return fallback.get();
    }
  }

  /** Fails with what cannot be done on this Spark, and what to do in its place. */
  static <T> T orFail(Supplier<T> internal, String feature, String advice) {
    try {
      return internal.get();
    } catch (LinkageError missing) {
      throw new ConfigException(
          "This build of Spark lacks an internal API that %s needs (%s). %s"
              .formatted(feature, missing, advice),
          missing);
    }
  }
}
