package io.github.sparkmixpanel.sandbox;

import static io.github.sparkmixpanel.sandbox.Audience.ANYONE;

import java.util.List;

/** The routes of a browser login, in the order that it takes them. */
final class OAuthRoutes {
  private OAuthRoutes() {}

  static List<Route> of(OAuthTokens tokens) {
    OAuthClients clients = new OAuthClients();
    OAuthCodes codes = new OAuthCodes();
    return List.of(
        Route.unlimited("POST", "/oauth/mcp/register/", ANYONE, new RegisterEndpoint(clients)),
        Route.unlimited("GET", "/oauth/authorize/", ANYONE, new AuthorizeEndpoint(clients, codes)),
        Route.unlimited("POST", "/oauth/token/", ANYONE, new TokenEndpoint(codes, tokens)));
  }
}
