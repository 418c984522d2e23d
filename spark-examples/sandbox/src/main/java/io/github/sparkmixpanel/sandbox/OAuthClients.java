package io.github.sparkmixpanel.sandbox;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** The registered OAuth clients, and where each may be redirected to. */
final class OAuthClients {
  private final Map<String, Set<String>> redirectUris = new ConcurrentHashMap<>();

  /** Returns the new client's ID. */
  String register(Set<String> uris) {
    String clientId = "sandbox-client-" + UUID.randomUUID();
    redirectUris.put(clientId, Set.copyOf(uris));
    return clientId;
  }

  /** Empty for an unknown client. */
  Optional<Set<String>> redirectUris(String clientId) {
    return Optional.ofNullable(redirectUris.get(clientId));
  }
}
