package io.github.sparkmixpanel.sandbox;

import tools.jackson.databind.node.JsonNodeFactory;

/** Trades a code or a refresh token for new tokens. Its errors are OAuth's codes, for programs. */
final class TokenEndpoint implements Endpoint {
  private static final String EVERY_SCOPE =
      "projects analysis events insights segmentation retention data:read funnels flows"
          + " data_definitions dashboard_reports bookmarks";

  private final OAuthCodes codes;
  private final OAuthTokens tokens;

  TokenEndpoint(OAuthCodes codes, OAuthTokens tokens) {
    this.codes = codes;
    this.tokens = tokens;
  }

  @Override
  public Reply answer(Request request) {
    String clientId = field(request, "client_id");
    if (!redeem(request, clientId)) {
      throw new Refusal(400, "invalid_grant");
    }
    OAuthTokens.Issued issued = tokens.issue(clientId);
    return Reply.json(
        200,
        JsonNodeFactory.instance
            .objectNode()
            .put("access_token", issued.accessToken())
            .put("token_type", "Bearer")
            .put("expires_in", issued.lifetime().toSeconds())
            .put("refresh_token", issued.refreshToken())
            .put("scope", EVERY_SCOPE));
  }

  private boolean redeem(Request request, String clientId) {
    return switch (field(request, "grant_type")) {
      case "authorization_code" ->
          codes.redeem(
              field(request, "code"),
              clientId,
              field(request, "redirect_uri"),
              field(request, "code_verifier"));
      case "refresh_token" -> tokens.redeem(field(request, "refresh_token"), clientId);
      default -> throw new Refusal(400, "unsupported_grant_type");
    };
  }

  private static String field(Request request, String name) {
    return request.parameter(name).orElseThrow(() -> new Refusal(400, "invalid_request"));
  }
}
