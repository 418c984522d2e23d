package io.github.sparkmixpanel.sandbox;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;

/** Takes each request through the route table, the credentials and the rate limits, and logs it. */
final class Router implements HttpHandler {
  private final List<Route> routes;
  private final Credentials credentials;
  private final Clock clock;
  private final Duration latency;
  private final Consumer<LoggedRequest> log;

  Router(
      List<Route> routes,
      Credentials credentials,
      Clock clock,
      Duration latency,
      Consumer<LoggedRequest> log) {
    this.routes = routes;
    this.credentials = credentials;
    this.clock = clock;
    this.latency = latency;
    this.log = log;
  }

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    Instant arrivedAt = clock.instant();
    Request request = Request.of(exchange);
    Route route;
    try {
      route = find(request);
      credentials.check(
          route.audience(), exchange.getRequestHeaders().getFirst("Authorization"), request);
      route.limiter().enter(arrivedAt, request.parameter("session_id").isEmpty());
    } catch (Refusal refusal) {
      write(exchange, arrivedAt, request, refusal.reply()).close();
      return;
    }
    OutputStream body;
    try {
      body = write(exchange, arrivedAt, request, answer(route, request));
    } finally {
      route.limiter().leave();
    }
    // Last, so that a client who saw the end finds its slot free, and a failed body has no end.
    body.close();
  }

  private Route find(Request request) {
    return routes.stream()
        .filter(route -> route.serves(request))
        .findFirst()
        .orElseThrow(
            () ->
                new Refusal(
                    404, "The sandbox does not serve " + request.method() + " " + request.path()));
  }

  private static Reply answer(Route route, Request request) {
    try {
      return route.endpoint().answer(request);
    } catch (Refusal refusal) {
      return refusal.reply();
    }
  }

  private OutputStream write(HttpExchange exchange, Instant arrivedAt, Request request, Reply reply)
      throws IOException {
    log.accept(new LoggedRequest(arrivedAt, request.forLog(), reply.status()));
    try {
      Thread.sleep(latency.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("The sandbox is closing", e);
    }
    OutputStream body = new ReplyStream(exchange, reply);
    reply.body().writeTo(body);
    return body;
  }
}
