package io.github.sparkmixpanel.spark.read.column;

import io.github.sparkmixpanel.support.json.JsonSlice;
import org.jspecify.annotations.Nullable;

/** Turns a JSON value into Spark's internal form of one type. */
@FunctionalInterface
public interface Coercion {
  /** Returns null for a value that is absent, is JSON null, or does not fit. */
  @Nullable Object apply(@Nullable JsonSlice value);
}
