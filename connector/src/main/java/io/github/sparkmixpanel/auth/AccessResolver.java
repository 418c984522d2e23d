package io.github.sparkmixpanel.auth;

import static io.github.sparkmixpanel.option.ConnectionOptions.API_SECRET;
import static io.github.sparkmixpanel.option.ConnectionOptions.OAUTH_TOKEN;
import static io.github.sparkmixpanel.option.ConnectionOptions.PROJECT_ID;
import static io.github.sparkmixpanel.option.ConnectionOptions.REGION;
import static io.github.sparkmixpanel.option.ConnectionOptions.SECRET;
import static io.github.sparkmixpanel.option.ConnectionOptions.USERNAME;
import static io.github.sparkmixpanel.option.ConnectionOptions.WORKSPACE_ID;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Options.Layer;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Internal. Finds the credential, project and workspace of a read, each in the first place that
 * names one: the read's options, the Spark session, the environment.
 */
public final class AccessResolver {
  private final Options options;
  private final Environment environment;

  private AccessResolver(Options options, Environment environment) {
    this.options = options;
    this.environment = environment;
  }

  public static Access resolve(Options options, Environment environment) {
    return new AccessResolver(options, environment).resolve();
  }

  /** Finds the project alone, which needs no credentials. */
  public static Optional<Long> project(Options options, Environment environment) {
    return new AccessResolver(options, environment).find(PROJECT_ID);
  }

  private Access resolve() {
    Credential credential =
        credentialIn(Layer.READ)
            .or(() -> credentialIn(Layer.SESSION))
            .or(this::credentialInEnvironment)
            .orElseThrow(AccessResolver::noCredentials);
    Optional<Long> project = find(PROJECT_ID);
    if (project.isEmpty() && !(credential instanceof Credential.ProjectSecret)) {
      throw missing(PROJECT_ID, "Mixpanel shows it under Project Settings");
    }
    return new Access(
        credential,
        find(REGION).orElseGet(() -> options.get(REGION)),
        project.orElse(null),
        find(WORKSPACE_ID).orElse(null));
  }

  private Optional<Credential> credentialIn(Layer layer) {
    List<Option<String>> kinds =
        Stream.of(options.has(SECRET, layer) ? SECRET : USERNAME, OAUTH_TOKEN, API_SECRET)
            .filter(option -> options.has(option, layer))
            .toList();
    if (kinds.size() > 1) {
      options.refuseTogether(kinds.get(0), kinds.get(1), "give one kind of credentials");
    }
    return kinds.stream().findFirst().map(this::credential);
  }

  private Optional<Credential> credentialInEnvironment() {
    boolean hasServiceAccount =
        environment.find(USERNAME).isPresent() && environment.find(SECRET).isPresent();
    if (hasServiceAccount) {
      return Optional.of(credential(SECRET));
    }
    return Stream.of(OAUTH_TOKEN, API_SECRET, USERNAME, SECRET)
        .filter(option -> environment.find(option).isPresent())
        .findFirst()
        .map(this::credential);
  }

  private Credential credential(Option<String> kind) {
    if (kind.equals(OAUTH_TOKEN)) {
      return new Credential.Bearer(new Secret(find(kind).orElseThrow()));
    }
    if (kind.equals(API_SECRET)) {
      return new Credential.ProjectSecret(new Secret(find(kind).orElseThrow()));
    }
    String advice = "a service account needs both username and secret";
    return new Credential.Password(
        find(USERNAME).orElseThrow(() -> missing(USERNAME, advice)),
        new Secret(find(SECRET).orElseThrow(() -> missing(SECRET, advice))));
  }

  private <T> Optional<T> find(Option<T> option) {
    return options.find(option).or(() -> environment.find(option));
  }

  private static ConfigException missing(Option<?> option, String advice) {
    return new ConfigException(
        "Option '%s' is missing: %s. Set it on the read, as %s%s, or as %s."
            .formatted(
                option,
                advice,
                Options.SESSION_PREFIX,
                option,
                Environment.variableFor(option).orElseThrow()));
  }

  private static ConfigException noCredentials() {
    return new ConfigException(
        "No Mixpanel credentials found. Give a service account as the options username and secret"
            + " (or oauth_token, or api_secret), as spark.datasource.mixpanel.username and"
            + " .secret, or as MP_USERNAME and MP_SECRET in the driver's environment.");
  }
}
