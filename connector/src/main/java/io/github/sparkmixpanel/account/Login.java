package io.github.sparkmixpanel.account;

import io.github.sparkmixpanel.account.config.AccountNames;
import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.option.Region;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import io.github.sparkmixpanel.support.Internal;
import java.util.Optional;

/**
 * How to log in. Immutable. Whatever is left out is found: the region by trying each, the project
 * from the account's own, and the name from its organization.
 */
public final class Login {
  private static final String UNNAMED = "new";

  final Optional<Account> credentials;
  @Internal public final Optional<String> name;
  @Internal public final Optional<Region> region;
  @Internal public final Optional<Long> project;
  @Internal public final LoginPrompt prompt;

  private Login(
      Optional<Account> credentials,
      Optional<String> name,
      Optional<Region> region,
      Optional<Long> project,
      LoginPrompt prompt) {
    this.credentials = credentials;
    this.name = name;
    this.region = region;
    this.project = project;
    this.prompt = prompt;
  }

  /** Uses MP_USERNAME with MP_SECRET, or else MP_OAUTH_TOKEN, or else the browser. */
  public static Login detect() {
    return new Login(
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        page -> System.err.println("Log in to Mixpanel at " + page));
  }

  public static Login browser() {
    return as(Account.browser(UNNAMED, Region.US));
  }

  public static Login serviceAccount(String username, String secret) {
    return as(Account.serviceAccount(UNNAMED, Region.US, username, secret));
  }

  public static Login token(String token) {
    return as(Account.token(UNNAMED, Region.US, token));
  }

  public static Login tokenFromVariable(String variable) {
    return as(Account.tokenFromVariable(UNNAMED, Region.US, variable));
  }

  /** Names the account. If it exists, its credentials are renewed. */
  public Login name(String account) {
    return new Login(
        credentials, Optional.of(AccountNames.checked(account)), region, project, prompt);
  }

  public Login region(Region chosen) {
    return new Login(credentials, name, Optional.of(chosen), project, prompt);
  }

  public Login project(long id) {
    return new Login(credentials, name, region, Optional.of(id), prompt);
  }

  /** By default, the login page's address is printed on standard error. */
  public Login prompt(LoginPrompt user) {
    return new Login(credentials, name, region, project, user);
  }

  /** Returns the credentials, in an account whose name and region are yet to be set. */
  @Internal
  public Account draft(Environment environment) {
    return credentials
        .or(
            () ->
                environment
                    .find(ConnectionOptions.USERNAME)
                    .flatMap(
                        user ->
                            environment
                                .find(ConnectionOptions.SECRET)
                                .map(s -> serviceAccount(user, s)))
                    .or(() -> environment.find(ConnectionOptions.OAUTH_TOKEN).map(Login::token))
                    .orElseGet(Login::browser)
                    .credentials)
        .orElseThrow();
  }

  private static Login as(Account account) {
    return new Login(
        Optional.of(account),
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        detect().prompt);
  }
}
