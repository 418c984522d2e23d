package io.github.sparkmixpanel.client.http;

import io.github.sparkmixpanel.option.Region;
import java.io.Serializable;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * The addresses that stand in for Mixpanel's own hosts.
 *
 * @param baseUrl for every part of the API
 * @param appBaseUrl for the app API alone, where it wins
 */
public record Endpoints(@Nullable URI baseUrl, @Nullable URI appBaseUrl) implements Serializable {
  String url(ApiFamily family, Region region) {
    return family.url(region, baseUrlOf(family));
  }

  @Nullable URI baseUrlOf(ApiFamily family) {
    return family == ApiFamily.APP && appBaseUrl != null ? appBaseUrl : baseUrl;
  }
}
