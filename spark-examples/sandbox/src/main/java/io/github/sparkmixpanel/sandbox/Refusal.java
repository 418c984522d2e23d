package io.github.sparkmixpanel.sandbox;

import java.util.Map;
import tools.jackson.databind.node.JsonNodeFactory;

/** Ends a request with an error status and Mixpanel's error body. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Reply reply;

  Refusal(int status, String message) {
    this(status, message, Map.of());
  }

  Refusal(int status, String message, Map<String, String> headers) {
    super(message);
    reply =
        Reply.json(status, JsonNodeFactory.instance.objectNode().put("error", message))
            .with(headers);
  }

  Reply reply() {
    return reply;
  }
}
