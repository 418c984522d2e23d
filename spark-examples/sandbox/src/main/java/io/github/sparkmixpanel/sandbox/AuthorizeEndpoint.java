package io.github.sparkmixpanel.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.Set;
import java.util.regex.Pattern;

/** Stands in for the consent page: approves a well-formed request at once. */
final class AuthorizeEndpoint implements Endpoint {
  private static final Pattern CHALLENGE = Pattern.compile("[A-Za-z0-9_-]{43}");

  private final OAuthClients clients;
  private final OAuthCodes codes;

  AuthorizeEndpoint(OAuthClients clients, OAuthCodes codes) {
    this.clients = clients;
    this.codes = codes;
  }

  @Override
  public Reply answer(Request request) {
    String clientId = request.required("client_id");
    String redirectUri = request.required("redirect_uri");
    Set<String> registered =
        clients.redirectUris(clientId).orElseThrow(() -> new Refusal(400, "Unknown client_id"));
    if (!registered.contains(redirectUri)) {
      throw new Refusal(400, "redirect_uri is not registered for this client");
    }
    if (!request.required("response_type").equals("code")) {
      throw new Refusal(400, "response_type must be code");
    }
    String code = codes.issue(clientId, redirectUri, challenge(request));
    String state =
        request
            .parameter("state")
            .map(value -> "&state=" + URLEncoder.encode(value, UTF_8))
            .orElse("");
    return Reply.redirect(
        redirectUri + (redirectUri.contains("?") ? "&" : "?") + "code=" + code + state);
  }

  private static String challenge(Request request) {
    String challenge = request.required("code_challenge");
    if (!request.required("code_challenge_method").equals("S256")) {
      throw new Refusal(400, "code_challenge_method must be S256");
    }
    if (!CHALLENGE.matcher(challenge).matches()) {
      throw new Refusal(400, "code_challenge must be a SHA-256 hash in unpadded base64url");
    }
    return challenge;
  }
}
