package io.github.sparkmixpanel.account.login;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.github.sparkmixpanel.account.Account;
import io.github.sparkmixpanel.account.LoginPrompt;
import io.github.sparkmixpanel.account.config.ConfigPaths;
import io.github.sparkmixpanel.account.config.LoginTokens;
import io.github.sparkmixpanel.account.config.OAuthRegistration;
import io.github.sparkmixpanel.account.config.PrivateFile;
import io.github.sparkmixpanel.auth.Secret;
import io.github.sparkmixpanel.client.http.OAuthServer;
import io.github.sparkmixpanel.support.io.Sha256;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import tools.jackson.databind.JsonNode;

/**
 * OAuth's authorization code flow with PKCE.
 *
 * @param saved the region's client, if there is one
 */
record BrowserLogin(OAuthServer server, Optional<OAuthRegistration> saved) {
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final Base64.Encoder BASE64 = Base64.getUrlEncoder().withoutPadding();

  /** Tokens, and the client that can renew them. */
  record Grant(OAuthRegistration client, LoginTokens tokens) {
    void save(ConfigPaths configPaths, Account account) {
      PrivateFile file = configPaths.tokens(account.name());
      file.locked(
          () -> {
            client.save(configPaths, account.region());
            file.write(tokens.toJson().toString());
            return file;
          });
    }
  }

  Grant run(LoginPrompt prompt) {
    String verifier = random(64);
    String state = random(32);
    try (LoginCallbackServer callback =
        LoginCallbackServer.listen(state, saved.map(OAuthRegistration::redirectUri))) {
      String redirectUri = callback.redirectUri();
      OAuthRegistration client =
          saved
              .filter(known -> known.redirectUri().equals(redirectUri))
              .orElseGet(() -> OAuthRegistration.request(server, redirectUri));
      // With no scope named, Mixpanel grants them all.
      prompt.visit(
          server.authorization(
              new TreeMap<>(
                  Map.of(
                      "response_type",
                      "code",
                      "client_id",
                      client.clientId(),
                      "redirect_uri",
                      redirectUri,
                      "state",
                      state,
                      "code_challenge",
                      challenge(verifier),
                      "code_challenge_method",
                      "S256"))));
      JsonNode reply =
          server.token(
              "The login",
              Map.of(
                  "grant_type",
                  "authorization_code",
                  "client_id",
                  client.clientId(),
                  "redirect_uri",
                  redirectUri),
              Map.of("code", callback.awaitCode(prompt), "code_verifier", new Secret(verifier)));
      return new Grant(client, LoginTokens.granted(reply, Optional.empty()));
    }
  }

  private static String random(int length) {
    byte[] bytes = new byte[length];
    RANDOM.nextBytes(bytes);
    return BASE64.encodeToString(bytes);
  }

  private static String challenge(String verifier) {
    return BASE64.encodeToString(Sha256.newDigest().digest(verifier.getBytes(US_ASCII)));
  }
}
