package io.github.sparkmixpanel.api;

import static io.github.sparkmixpanel.option.ConnectionOptions.BASE_URL;
import static io.github.sparkmixpanel.option.ConnectionOptions.MAX_RATE_LIMIT_WAIT;
import static io.github.sparkmixpanel.option.ConnectionOptions.MAX_RETRIES;
import static io.github.sparkmixpanel.option.ConnectionOptions.READ_TIMEOUT;

import io.github.sparkmixpanel.auth.Access;
import io.github.sparkmixpanel.auth.AccessResolver;
import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.option.Options;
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

  public static Connection of(Options options, Environment environment) {
    return new Connection(
        AccessResolver.resolve(options, environment),
        options.find(BASE_URL).or(() -> environment.find(BASE_URL)).orElse(null),
        options.get(MAX_RETRIES),
        options.get(READ_TIMEOUT),
        options.get(MAX_RATE_LIMIT_WAIT));
  }

  public String url(Family family) {
    return family.url(access.region(), baseUrl);
  }

  /** Names the project for people, with no secret. */
  public String project() {
    Long id = access.projectId();
    return id == null ? "the project of api_secret" : "project " + id;
  }
}
