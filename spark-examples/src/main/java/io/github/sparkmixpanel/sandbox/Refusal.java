package io.github.sparkmixpanel.sandbox;

import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.JsonNodeFactory;

/** Ends a request with an error status and Mixpanel's error body. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int status;

  Refusal(int status, String message) {
    super(message);
    this.status = status;
  }

  Reply reply() {
    byte[] body =
        JsonMapper.shared()
            .writeValueAsBytes(JsonNodeFactory.instance.objectNode().put("error", getMessage()));
    return new Reply(status, "application/json", false, out -> out.write(body));
  }
}
