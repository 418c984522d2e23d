package io.github.sparkmixpanel.account.config;

import io.github.sparkmixpanel.auth.Credential;
import io.github.sparkmixpanel.auth.Secret;
import io.github.sparkmixpanel.error.AuthenticationException;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import io.github.sparkmixpanel.support.json.IsoTime;
import io.github.sparkmixpanel.support.json.Json;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The tokens of an OAuth login, in the form of tokens.json. */
public record LoginTokens(
    Secret access, Optional<Secret> refresh, Instant expiresAt, String scope) {
  /** Python reads at most six digits of a fraction and, before 3.11, no {@code Z}. */
  static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSSxxx", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  private static final OptionType<Instant> INSTANT =
      new OptionType<>(
          "a time with its offset, such as 2026-06-01T10:00:00+00:00",
          text ->
              IsoTime.parse(text).filter(IsoTime::hasOffset).map(t -> t.instantIn(ZoneOffset.UTC)));

  public static LoginTokens read(ConfigTable saved) {
    return of(saved, saved.get("expires_at", INSTANT), Optional.empty());
  }

  /** Keeps the old refresh token if the server sends no new one. */
  public static LoginTokens granted(JsonNode reply, Optional<Secret> oldRefresh) {
    ConfigTable grant =
        new ConfigTable(reply, key -> "The " + key + " from Mixpanel's OAuth server");
    try {
      int seconds = grant.get("expires_in", OptionTypes.integer(0, Integer.MAX_VALUE));
      return of(grant, Instant.now().plusSeconds(seconds), oldRefresh);
    } catch (ConfigException unusable) {
      throw new AuthenticationException(String.valueOf(unusable.getMessage()));
    }
  }

  public Credential.Bearer bearer() {
    return new Credential.Bearer(access, expiresAt);
  }

  public ObjectNode toJson() {
    ObjectNode json =
        Json.object()
            .put("access_token", access.reveal())
            .put("expires_at", TIME.format(expiresAt));
    refresh.ifPresent(token -> json.put("refresh_token", token.reveal()));
    return json.put("scope", scope).put("token_type", "Bearer");
  }

  private static LoginTokens of(
      ConfigTable entries, Instant expiresAt, Optional<Secret> oldRefresh) {
    JsonNode json = entries.json();
    return new LoginTokens(
        new Secret(
            ConnectionOptions.OAUTH_TOKEN.parse(
                entries.text("access_token"), entries.place().apply("access_token"))),
        json.path("refresh_token")
            .stringValueOpt()
            .filter(t -> !t.isEmpty())
            .map(Secret::new)
            .or(() -> oldRefresh),
        expiresAt,
        json.path("scope").asString(""));
  }
}
