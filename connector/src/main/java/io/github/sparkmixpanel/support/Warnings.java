package io.github.sparkmixpanel.support;

import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Where warnings go: to a log, and to the call that collects them for a user who sees no log. */
public final class Warnings {
  public static final String LOGGER = "io.github.sparkmixpanel.Mixpanel";

  private static final int MAX_REMEMBERED = 10_000;
  private static final Set<Object> SEEN = ConcurrentHashMap.newKeySet();

  /** A call's own threads inherit it. */
  private static final ThreadLocal<@Nullable Consumer<String>> COLLECTOR =
      new InheritableThreadLocal<>();

  private Warnings() {}

  /** For code that may run without Spark, and so without its log. */
  public static void log(String message) {
    System.getLogger(LOGGER).log(System.Logger.Level.WARNING, message);
    collector().accept(message);
  }

  /**
   * For a warning about a setting, which every read of the process would otherwise repeat in the
   * log. Each call that collects warnings still gets it.
   */
  public static void logOnce(String message) {
    if (isFirst(message)) {
      log(message);
    } else {
      collector().accept(message);
    }
  }

  /** Returns whether this process meets the subject of a warning for the first time. */
  public static boolean isFirst(Object subject) {
    if (SEEN.size() >= MAX_REMEMBERED) {
      SEEN.clear();
    }
    return SEEN.add(subject);
  }

  /** Also gives the collector each warning of the work. */
  public static <T> T collecting(Consumer<String> collector, Supplier<T> work) {
    Consumer<String> outer = COLLECTOR.get();
    COLLECTOR.set(collector);
    try {
      return work.get();
    } finally {
      COLLECTOR.set(outer);
    }
  }

  /** Returns the collector of the call that this thread works for, to keep for other threads. */
  public static Consumer<String> collector() {
    return Objects.requireNonNullElse(COLLECTOR.get(), message -> {});
  }
}
