package io.github.sparkmixpanel.account.config;

import io.github.sparkmixpanel.client.http.OAuthServer;
import io.github.sparkmixpanel.error.AuthenticationException;
import io.github.sparkmixpanel.option.Region;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.support.json.Json;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The OAuth client that a region's accounts share. */
public record OAuthRegistration(String clientId, String redirectUri) {
  private static final String SCOPE =
      "projects analysis events insights segmentation retention data:read funnels flows"
          + " data_definitions dashboard_reports bookmarks";

  public static Optional<OAuthRegistration> saved(ConfigPaths configPaths, Region region) {
    return configPaths
        .registration(region)
        .readOrWarn()
        .flatMap(Json::tryParse)
        .flatMap(
            json ->
                clientIdIn(json)
                    .map(id -> new OAuthRegistration(id, json.path("redirect_uri").asString(""))));
  }

  public static OAuthRegistration request(OAuthServer server, String redirectUri) {
    ObjectNode client = Json.object().put("token_endpoint_auth_method", "none").put("scope", SCOPE);
    client.set("redirect_uris", Json.array(List.of(redirectUri)));
    client.set("grant_types", Json.array(List.of("authorization_code", "refresh_token")));
    client.set("response_types", Json.array(List.of("code")));
    return clientIdIn(server.register(client))
        .map(id -> new OAuthRegistration(id, redirectUri))
        .orElseThrow(
            () -> new AuthenticationException("Mixpanel's OAuth server gave no client_id."));
  }

  public void save(ConfigPaths configPaths, Region region) {
    if (!saved(configPaths, region).equals(Optional.of(this))) {
      configPaths
          .registration(region)
          .write(
              Json.object()
                  .put("client_id", clientId)
                  .put("region", Spelling.of(region))
                  .put("redirect_uri", redirectUri)
                  .put("scope", SCOPE)
                  .put("created_at", LoginTokens.TIME.format(Instant.now()))
                  .toString());
    }
  }

  private static Optional<String> clientIdIn(JsonNode json) {
    return json.path("client_id").stringValueOpt().filter(id -> !id.isEmpty());
  }
}
