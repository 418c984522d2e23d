package io.github.sparkmixpanel.client.http;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.auth.Access;
import io.github.sparkmixpanel.auth.Credential;
import io.github.sparkmixpanel.client.proxy.ProxyRoute;
import java.io.Serializable;
import java.time.Duration;
import java.util.Map;
import java.util.Set;

/**
 * Where requests go, with which credentials, and how long to keep retrying. Resolved on the driver.
 */
public record Connection(
    Access access,
    Endpoints endpoints,
    Map<ApiFamily, ProxyRoute> routes,
    int maxRetries,
    Duration readTimeout,
    Duration maxRateLimitWait)
    implements Serializable {

  public String url(ApiFamily family) {
    return endpoints.url(family, access.region());
  }

  ProxyRoute route(ApiFamily family) {
    return requireNonNull(routes.get(family));
  }

  /** Removes the credential and any proxy's login from text that may echo them. */
  String scrub(String text) {
    String clean = access.credential().scrub(text);
    for (ProxyRoute route : Set.copyOf(routes.values())) {
      clean = route.scrub(clean);
    }
    return clean;
  }

  /** Names the project for people, with no secret. */
  public String project() {
    Long id = access.projectId();
    if (id != null) {
      return "project " + id;
    }
    return access.credential() instanceof Credential.ProjectSecret
        ? "the project of api_secret"
        : "none";
  }
}
