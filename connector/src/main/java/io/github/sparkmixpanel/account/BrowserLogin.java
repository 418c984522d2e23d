package io.github.sparkmixpanel.account;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.github.sparkmixpanel.api.OAuthServer;
import io.github.sparkmixpanel.auth.Secret;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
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
record BrowserLogin(OAuthServer server, Optional<Registration> saved) {
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final Base64.Encoder BASE64 = Base64.getUrlEncoder().withoutPadding();

  /** Tokens, and the client that can renew them. */
  record Grant(Registration client, Tokens tokens) {
    void save(Locations locations, Account account) {
      PrivateFile file = locations.tokens(account.name());
      file.locked(
          () -> {
            client.save(locations, account.region());
            file.write(tokens.toJson().toString());
            return file;
          });
    }
  }

  Grant run(LoginPrompt prompt) {
    String verifier = random(64);
    String state = random(32);
    try (Callback callback = Callback.listen(state, saved.map(Registration::redirectUri))) {
      String redirectUri = callback.redirectUri();
      Registration client =
          saved
              .filter(known -> known.redirectUri().equals(redirectUri))
              .orElseGet(() -> Registration.request(server, redirectUri));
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
      return new Grant(client, Tokens.granted(reply, Optional.empty()));
    }
  }

  private static String random(int length) {
    byte[] bytes = new byte[length];
    RANDOM.nextBytes(bytes);
    return BASE64.encodeToString(bytes);
  }

  private static String challenge(String verifier) {
    try {
      return BASE64.encodeToString(
          MessageDigest.getInstance("SHA-256").digest(verifier.getBytes(US_ASCII)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JDK has SHA-256", e);
    }
  }
}
