package io.github.sparkmixpanel.account.login;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.github.sparkmixpanel.account.LoginPrompt;
import io.github.sparkmixpanel.auth.Secret;
import io.github.sparkmixpanel.error.AuthenticationException;
import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.option.Option;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import okhttp3.HttpUrl;

/** Waits on loopback for the browser to come back from Mixpanel's login page. */
final class LoginCallbackServer implements AutoCloseable {
  private static final List<Integer> PORTS = List.of(19_284, 19_285, 19_286, 19_287);
  private static final Duration PATIENCE = Duration.ofMinutes(5);
  private static final String PATH = "/callback";

  private final HttpServer server;
  private final String state;
  private final CompletableFuture<String> query = new CompletableFuture<>();

  private LoginCallbackServer(HttpServer server, String state) {
    this.server = server;
    this.state = state;
    server.createContext(PATH, this::answer);
    server.start();
  }

  /**
   * Tries the registered address first: another means a new client for all the region's accounts.
   */
  static LoginCallbackServer listen(String state, Optional<String> registered) {
    List<Integer> ports =
        PORTS.stream()
            .sorted(Comparator.comparing(port -> !registered.equals(Optional.of(uriOf(port)))))
            .toList();
    IOException last = null;
    for (int port : ports) {
      try {
        return new LoginCallbackServer(
            HttpServer.create(
                new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port),
                0),
            state);
      } catch (IOException taken) {
        last = taken;
      }
    }
    throw new AuthenticationException(
        "The login needs one of the ports %s, but none is free (%s).".formatted(PORTS, last));
  }

  String redirectUri() {
    return uriOf(server.getAddress().getPort());
  }

  Secret awaitCode(LoginPrompt prompt) {
    Thread paste = new Thread(() -> awaitPaste(prompt), "spark-mixpanel-paste");
    paste.setDaemon(true);
    paste.start();
    try {
      return codeIn(query.get(PATIENCE.toSeconds(), TimeUnit.SECONDS));
    } catch (TimeoutException | ExecutionException e) {
      throw new AuthenticationException(
          "The browser did not come back within 5 minutes. Log in again.");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancelledException("The login was cancelled.");
    } finally {
      paste.interrupt();
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private void awaitPaste(LoginPrompt prompt) {
    Optional<String> pasted;
    do {
      pasted = prompt.pastedRedirect().map(text -> text.strip().replaceAll("^[^?]*\\?|#.*", ""));
    } while (pasted
        .map(this::urlWith)
        .flatMap(this::faultIn)
        .filter(prompt::retryPaste)
        .isPresent());
    pasted.ifPresent(query::complete);
  }

  private void answer(HttpExchange exchange) throws IOException {
    String received = requireNonNullElse(exchange.getRequestURI().getRawQuery(), "");
    try (exchange) {
      try {
        codeIn(received);
        page(exchange, 200, "Mixpanel has answered. You can close this tab.");
      } catch (AuthenticationException refused) {
        page(exchange, 400, "The login failed. The terminal says why.");
      }
    } finally {
      query.complete(received);
    }
  }

  /** Nothing from the request goes into the page. */
  private static void page(HttpExchange exchange, int status, String text) throws IOException {
    byte[] html = ("<!doctype html><title>mp-spark</title><p>" + text).getBytes(UTF_8);
    exchange.getResponseHeaders().set("Content-Type", "text/html; charset=utf-8");
    exchange.sendResponseHeaders(status, html.length);
    exchange.getResponseBody().write(html);
  }

  private Secret codeIn(String encoded) {
    HttpUrl url = urlWith(encoded);
    String error = url.queryParameter("error");
    if (error != null) {
      String reason = error + " " + requireNonNullElse(url.queryParameter("error_description"), "");
      throw new AuthenticationException(
          "Mixpanel refused the login: " + Option.quote(reason.strip()) + ".");
    }
    Optional<String> fault = faultIn(url);
    if (fault.isPresent()) {
      throw new AuthenticationException(fault.get() + " Log in again.");
    }
    return new Secret(requireNonNull(url.queryParameter("code")));
  }

  /** Says why an address is not Mixpanel's answer to this login. A refusal is an answer too. */
  private Optional<String> faultIn(HttpUrl url) {
    if (url.queryParameter("error") != null) {
      return Optional.empty();
    }
    if (requireNonNullElse(url.queryParameter("code"), "").isEmpty()) {
      return Optional.of("The browser's address has no code.");
    }
    String echoed = requireNonNullElse(url.queryParameter("state"), "");
    return MessageDigest.isEqual(echoed.getBytes(UTF_8), state.getBytes(UTF_8))
        ? Optional.empty()
        : Optional.of("The browser's address has the wrong state, so it is not this login's.");
  }

  private HttpUrl urlWith(String encodedQuery) {
    return HttpUrl.get(redirectUri()).newBuilder().encodedQuery(encodedQuery).build();
  }

  private static String uriOf(int port) {
    return "http://localhost:" + port + PATH;
  }
}
