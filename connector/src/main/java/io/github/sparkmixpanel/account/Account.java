package io.github.sparkmixpanel.account;

import io.github.sparkmixpanel.auth.Secret;
import io.github.sparkmixpanel.option.Region;
import java.util.Optional;

/** A way to sign in to Mixpanel, under a name. Immutable; its text form shows no secret. */
public sealed interface Account {
  String name();

  Region region();

  /** Returns the project that is read when no other is named. */
  Optional<Long> defaultProject();

  /** Returns {@code service_account}, {@code oauth_browser} or {@code oauth_token}. */
  default String type() {
    if (this instanceof ServiceAccount) {
      return "service_account";
    }
    return this instanceof OAuthBrowser ? "oauth_browser" : "oauth_token";
  }

  static Account serviceAccount(String name, Region region, String username, String secret) {
    return new ServiceAccount(name, region, Optional.empty(), username, new Secret(secret));
  }

  /** Its tokens come from {@link Accounts#login}. */
  static Account browser(String name, Region region) {
    return new OAuthBrowser(name, region, Optional.empty());
  }

  static Account token(String name, Region region, String token) {
    return new OAuthToken(
        name, region, Optional.empty(), Optional.of(new Secret(token)), Optional.empty());
  }

  /** Takes its token from an environment variable at each use. */
  static Account tokenFromVariable(String name, Region region, String variable) {
    return new OAuthToken(name, region, Optional.empty(), Optional.empty(), Optional.of(variable));
  }

  default Account withName(String newName) {
    return copy(newName, region(), defaultProject());
  }

  default Account withRegion(Region newRegion) {
    return copy(name(), newRegion, defaultProject());
  }

  default Account withDefaultProject(long project) {
    return copy(name(), region(), Optional.of(project));
  }

  private Account copy(String name, Region region, Optional<Long> project) {
    if (this instanceof ServiceAccount service) {
      return new ServiceAccount(name, region, project, service.username(), service.secret());
    }
    return this instanceof OAuthToken bearer
        ? new OAuthToken(name, region, project, bearer.token(), bearer.tokenVariable())
        : new OAuthBrowser(name, region, project);
  }

  /** A username and a secret. */
  record ServiceAccount(
      String name, Region region, Optional<Long> defaultProject, String username, Secret secret)
      implements Account {}

  /** A login through the browser, whose tokens are kept beside the config and renewed. */
  record OAuthBrowser(String name, Region region, Optional<Long> defaultProject)
      implements Account {}

  /** A bearer token, or the variable that holds one: exactly one of the two. */
  record OAuthToken(
      String name,
      Region region,
      Optional<Long> defaultProject,
      Optional<Secret> token,
      Optional<String> tokenVariable)
      implements Account {}
}
