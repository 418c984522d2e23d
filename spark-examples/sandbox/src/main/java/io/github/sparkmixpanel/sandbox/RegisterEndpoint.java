package io.github.sparkmixpanel.sandbox;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Registers a public OAuth client: it gets an ID and no secret. */
final class RegisterEndpoint implements Endpoint {
  private final OAuthClients clients;

  RegisterEndpoint(OAuthClients clients) {
    this.clients = clients;
  }

  @Override
  public Reply answer(Request request) {
    JsonNode uris =
        request
            .json("body")
            .orElseThrow(() -> new Refusal(400, "invalid_client_metadata"))
            .path("redirect_uris");
    if (!uris.isArray()
        || uris.isEmpty()
        || !uris.valueStream().allMatch(RegisterEndpoint::isRedirectUri)) {
      throw new Refusal(400, "invalid_redirect_uri");
    }
    String clientId =
        clients.register(uris.valueStream().map(JsonNode::stringValue).collect(Collectors.toSet()));
    ObjectNode reply = JsonNodeFactory.instance.objectNode().put("client_id", clientId);
    return Reply.json(201, reply.set("redirect_uris", uris));
  }

  private static boolean isRedirectUri(JsonNode value) {
    if (!value.isString()) {
      return false;
    }
    try {
      URI uri = new URI(value.stringValue());
      return uri.isAbsolute() && uri.getFragment() == null;
    } catch (URISyntaxException e) {
      return false;
    }
  }
}
