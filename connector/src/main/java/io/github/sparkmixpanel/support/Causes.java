package io.github.sparkmixpanel.support;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Looks inside an exception that Spark or the JVM has wrapped. */
public final class Causes {
  private Causes() {}

  /** Returns the failure, its cause, and so on. */
  public static List<Throwable> of(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).toList();
  }

  /** Spark's own message holds whole stack traces. */
  public static String firstLineOfRoot(Throwable failure) {
    List<Throwable> causes = of(failure);
    return causes.get(causes.size() - 1).toString().lines().findFirst().orElse("");
  }
}
