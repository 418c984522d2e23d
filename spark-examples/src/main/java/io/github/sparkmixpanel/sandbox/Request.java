package io.github.sparkmixpanel.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import java.net.URI;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** What a client asked for, with its URL parameters decoded. */
public record Request(String method, String path, Map<String, String> parameters) {

  static Request of(HttpExchange exchange) {
    URI uri = exchange.getRequestURI();
    Map<String, String> parameters = new HashMap<>();
    if (uri.getRawQuery() != null) {
      for (String pair : uri.getRawQuery().split("&", -1)) {
        String[] parts = pair.split("=", 2);
        parameters.put(
            URLDecoder.decode(parts[0], UTF_8),
            parts.length == 2 ? URLDecoder.decode(parts[1], UTF_8) : "");
      }
    }
    return new Request(exchange.getRequestMethod(), uri.getPath(), Map.copyOf(parameters));
  }

  public Optional<String> parameter(String name) {
    return Optional.ofNullable(parameters.get(name));
  }

  /** The parameter's value; without one the request ends in a 400. */
  public String required(String name) {
    return parameter(name)
        .orElseThrow(() -> new Refusal(400, "Missing required parameter: " + name));
  }
}
