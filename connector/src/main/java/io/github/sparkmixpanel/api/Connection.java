package io.github.sparkmixpanel.api;

import io.github.sparkmixpanel.auth.Access;
import io.github.sparkmixpanel.auth.Credential;
import java.io.Serializable;
import java.net.URI;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Where requests go, as whom, and with how much patience. Resolved on the driver. */
public record Connection(
    Access access,
    @Nullable URI baseUrl,
    int maxRetries,
    Duration readTimeout,
    Duration maxRateLimitWait)
    implements Serializable {

  public String url(Family family) {
    return family.url(access.region(), baseUrl);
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
