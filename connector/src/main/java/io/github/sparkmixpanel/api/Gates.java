package io.github.sparkmixpanel.api;

import java.time.Clock;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The gates of this process: all its tasks and threads share a project's limits. */
final class Gates {
  private static final Map<String, Gate> BY_BUDGET = new ConcurrentHashMap<>();

  private Gates() {}

  static Gate of(Connection connection, Family family) {
    return BY_BUDGET.computeIfAbsent(
        connection.project() + " at " + connection.url(family),
        budget ->
            switch (family) {
              case EXPORT -> new ExportGate();
              case QUERY -> new QueryGate(new QueryLedger(Clock.systemUTC()));
              case APP, OAUTH -> (request, caller) -> new Gate.Pass() {};
            });
  }
}
