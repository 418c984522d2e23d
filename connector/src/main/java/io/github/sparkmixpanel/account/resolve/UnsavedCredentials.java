package io.github.sparkmixpanel.account.resolve;

import static io.github.sparkmixpanel.option.declared.ConnectionOptions.API_SECRET;
import static io.github.sparkmixpanel.option.declared.ConnectionOptions.OAUTH_TOKEN;
import static io.github.sparkmixpanel.option.declared.ConnectionOptions.PROJECT_ID;
import static io.github.sparkmixpanel.option.declared.ConnectionOptions.REGION;
import static io.github.sparkmixpanel.option.declared.ConnectionOptions.SECRET;
import static io.github.sparkmixpanel.option.declared.ConnectionOptions.USERNAME;

import io.github.sparkmixpanel.account.Account;
import io.github.sparkmixpanel.auth.Credential;
import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.auth.Secret;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Options.Layer;
import io.github.sparkmixpanel.option.Region;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Credentials that belong to no saved account: those in options, or in the environment. */
record UnsavedCredentials(Options options, Environment environment) {
  /** Returns the option, if any, by which this layer gives credentials. */
  Optional<Option<String>> kindIn(Layer layer) {
    List<Option<String>> kinds =
        Stream.of(options.has(SECRET, layer) ? SECRET : USERNAME, OAUTH_TOKEN, API_SECRET)
            .filter(option -> options.has(option, layer))
            .toList();
    if (kinds.size() > 1) {
      options.refuseTogether(kinds.get(0), kinds.get(1), "give one kind of credentials");
    }
    return kinds.stream().findFirst();
  }

  Optional<Credential> find() {
    return kindIn(Layer.READ)
        .or(() -> kindIn(Layer.SESSION))
        .or(this::kindInEnvironment)
        .map(this::credential);
  }

  Region region() {
    return value(REGION).orElseGet(() -> options.get(REGION));
  }

  /** Returns the account that Mixpanel's client makes of a complete set of variables. */
  static Optional<Account> accountIn(Environment environment) {
    Optional<Region> region = environment.find(REGION);
    if (region.isEmpty() || environment.find(PROJECT_ID).isEmpty()) {
      return Optional.empty();
    }
    return environment
        .find(USERNAME)
        .flatMap(
            username ->
                environment
                    .find(SECRET)
                    .map(
                        secret ->
                            Account.serviceAccount(
                                "env-service-account", region.get(), username, secret)))
        .or(
            () ->
                environment
                    .find(OAUTH_TOKEN)
                    .map(token -> Account.token("env-oauth-token", region.get(), token)));
  }

  /** A project secret, or half of a service account, makes no account. */
  boolean hasAccountInEnvironment() {
    return hasServiceAccountInEnvironment() || environment.find(OAUTH_TOKEN).isPresent();
  }

  Optional<Option<String>> kindInEnvironment() {
    return hasServiceAccountInEnvironment()
        ? Optional.of(SECRET)
        : Stream.of(OAUTH_TOKEN, API_SECRET, USERNAME, SECRET)
            .filter(option -> environment.find(option).isPresent())
            .findFirst();
  }

  private boolean hasServiceAccountInEnvironment() {
    return environment.find(USERNAME).isPresent() && environment.find(SECRET).isPresent();
  }

  private Credential credential(Option<String> kind) {
    if (kind.equals(OAUTH_TOKEN)) {
      return new Credential.Bearer(new Secret(required(kind)), null);
    }
    return kind.equals(API_SECRET)
        ? new Credential.ProjectSecret(new Secret(required(kind)))
        : new Credential.Password(required(USERNAME), new Secret(required(SECRET)));
  }

  private String required(Option<String> option) {
    return value(option)
        .orElseThrow(
            () ->
                new ConfigException(
                    ("Option '%1$s' is missing: a service account needs both username and secret. Set it on the"
                            + " read, as %2$s%1$s, or as %3$s.")
                        .formatted(
                            option,
                            Options.SESSION_PREFIX,
                            Environment.variableFor(option).orElseThrow())));
  }

  private <T> Optional<T> value(Option<T> option) {
    return options.find(option).or(() -> environment.find(option));
  }
}
