package io.github.sparkmixpanel.sandbox;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** The tokens issued so far. An access token ends by the clock, a refresh token by being used. */
final class OAuthTokens {
  private final Map<String, Instant> expiryByAccessToken = new ConcurrentHashMap<>();
  private final Map<String, String> clientByRefreshToken = new ConcurrentHashMap<>();
  private final Clock clock;
  private final Duration lifetime;

  record Issued(String accessToken, String refreshToken, Duration lifetime) {}

  OAuthTokens(Clock clock, Duration lifetime) {
    this.clock = clock;
    this.lifetime = lifetime;
  }

  Issued issue(String clientId) {
    Issued issued =
        new Issued(
            "sandbox-access-" + UUID.randomUUID(),
            "sandbox-refresh-" + UUID.randomUUID(),
            lifetime);
    expiryByAccessToken.put(issued.accessToken(), clock.instant().plus(lifetime));
    clientByRefreshToken.put(issued.refreshToken(), clientId);
    return issued;
  }

  /** Spends the client's refresh token. Of concurrent attempts, only one succeeds. */
  boolean redeem(String refreshToken, String clientId) {
    return clientByRefreshToken.remove(refreshToken, clientId);
  }

  boolean isLive(String accessToken) {
    return clock.instant().isBefore(expiryByAccessToken.getOrDefault(accessToken, Instant.MIN));
  }
}
