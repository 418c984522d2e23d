package io.github.sparkmixpanel.account;

import io.github.sparkmixpanel.testing.TempHome;
import java.time.Duration;
import java.time.Instant;

/** Files as Mixpanel's client writes them. */
public final class Configs {
  public static final String FILE = ".mp/config.toml";
  public static final String TOKENS = ".mp/accounts/me/tokens.json";

  public static final String USUAL =
      """
      [active]
      account = "team"
      workspace = 77

      [accounts.team]
      type = "service_account"
      region = "eu"
      default_project = "123"
      username = "sa.user"
      secret = "s3cret"

      [accounts.me]
      type = "oauth_browser"
      region = "us"
      default_project = "200"

      [accounts.ci]
      type = "oauth_token"
      region = "in"
      token_env = "CI_TOKEN"

      [targets.shop]
      account = "team"
      project = "456"
      workspace = 78
      """;

  private Configs() {}

  /** Logs the account {@code me} in, with a token that ends so soon. */
  public static void logIn(TempHome home, Duration left) {
    home.write(FILE, USUAL);
    home.write(
        TOKENS,
        """
        {"access_token": "access-0", "refresh_token": "refresh-0", "token_type": "Bearer", "scope": "", "expires_at": "%s"}"""
            .formatted(Instant.now().plus(left)));
    home.write(
        ".mp/oauth/client_us.json",
        """
        {"client_id": "c1", "region": "us", "redirect_uri": "http://localhost:19284/callback", "scope": "", "created_at": "2026-06-01T00:00:00Z"}""");
  }
}
