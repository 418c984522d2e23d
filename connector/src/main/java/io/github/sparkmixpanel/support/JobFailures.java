package io.github.sparkmixpanel.support;

import io.github.sparkmixpanel.error.MixpanelException;
import java.util.List;
import java.util.function.Supplier;

/** Finds the connector's own failure inside that of a Spark job. */
public final class JobFailures {
  private JobFailures() {}

  public static <T> T unwrapping(Supplier<T> job) {
    try {
      return job.get();
    } catch (Exception failure) { // Scala throws the checked SparkException undeclared.
      List<MixpanelException> own = Lists.only(MixpanelException.class, Causes.of(failure));
      if (own.isEmpty()) {
        throw failure;
      }
      throw own.get(0);
    }
  }
}
