package io.github.sparkmixpanel.client.http;

import java.time.Clock;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The limiters of this process: all its tasks and threads share a project's limits. */
final class RequestLimiters {
  private static final Map<String, RequestLimiter> BY_BUDGET = new ConcurrentHashMap<>();

  private RequestLimiters() {}

  static RequestLimiter of(Connection connection, ApiFamily family) {
    return BY_BUDGET.computeIfAbsent(
        connection.project() + " at " + connection.url(family),
        budget ->
            switch (family) {
              case EXPORT -> new ExportLimiter();
              case QUERY -> new QueryLimiter(new QueryHistory(Clock.systemUTC()));
              case APP, OAUTH, INGEST, WEB -> (request, context) -> new RequestLimiter.Pass() {};
            });
  }
}
