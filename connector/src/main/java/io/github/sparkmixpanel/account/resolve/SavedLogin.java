package io.github.sparkmixpanel.account.resolve;

import io.github.sparkmixpanel.account.config.ConfigPaths;
import io.github.sparkmixpanel.account.config.ConfigTable;
import io.github.sparkmixpanel.account.config.LoginTokens;
import io.github.sparkmixpanel.account.config.OAuthRegistration;
import io.github.sparkmixpanel.account.config.PrivateFile;
import io.github.sparkmixpanel.auth.Credential;
import io.github.sparkmixpanel.auth.RenewableToken;
import io.github.sparkmixpanel.auth.Secret;
import io.github.sparkmixpanel.client.http.OAuthServer;
import io.github.sparkmixpanel.error.AuthenticationException;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The tokens of a browser account. A refresh token may work only once, so they are renewed under a
 * lock, by whoever comes first.
 *
 * @param bridged tokens from a bridge file, which count until newer ones are saved
 */
public record SavedLogin(
    String account, ConfigPaths configPaths, OAuthServer server, Optional<LoginTokens> bridged)
    implements Supplier<Credential.Bearer> {
  Credential credential() {
    return new RenewableToken(this, tokens().bearer());
  }

  public LoginTokens tokens() {
    PrivateFile file = configPaths.tokens(account);
    Optional<LoginTokens> saved =
        file.read().map(text -> LoginTokens.read(ConfigTable.ofJson(file, text)));
    return Stream.concat(saved.stream(), bridged.stream())
        .max(Comparator.comparing(LoginTokens::expiresAt))
        .orElseThrow(() -> needsLogin("is not logged in"));
  }

  @Override
  public Credential.Bearer get() {
    return configPaths
        .tokens(account)
        .locked(
            () -> {
              LoginTokens tokens = tokens();
              return tokens.bearer().isDue() ? renewToTheEnd(tokens).bearer() : tokens.bearer();
            });
  }

  /** On a thread of its own, as an interrupt half way would lose the only valid refresh token. */
  private LoginTokens renewToTheEnd(LoginTokens old) {
    try {
      return CompletableFuture.supplyAsync(
              () -> renew(old), job -> new Thread(job, "spark-mixpanel-renewal").start())
          .join();
    } catch (CompletionException failed) {
      throw failed.getCause() instanceof RuntimeException cause ? cause : failed;
    }
  }

  private LoginTokens renew(LoginTokens old) {
    Secret refreshToken =
        old.refresh().orElseThrow(() -> needsLogin("has an expired token and no refresh token"));
    OAuthRegistration client =
        OAuthRegistration.saved(configPaths, server.region())
            .orElseThrow(
                () ->
                    needsLogin(
                        "has an expired token, and "
                            + configPaths.registration(server.region())
                            + " is missing"));
    LoginTokens renewed =
        LoginTokens.granted(
            server.token(
                "Renewing the login of account '" + account + "'",
                Map.of("grant_type", "refresh_token", "client_id", client.clientId()),
                Map.of("refresh_token", refreshToken)),
            old.refresh());
    configPaths.tokens(account).write(renewed.toJson().toString());
    return renewed;
  }

  private AuthenticationException needsLogin(String state) {
    return new AuthenticationException(
        "The account '%1$s' %2$s. %3$sRun: mp-spark account login %1$s"
            .formatted(account, state, configPaths.missingRoot().map(why -> why + " ").orElse("")));
  }
}
