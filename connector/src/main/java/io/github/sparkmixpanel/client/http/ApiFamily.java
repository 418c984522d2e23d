package io.github.sparkmixpanel.client.http;

import io.github.sparkmixpanel.option.Region;
import io.github.sparkmixpanel.option.Spelling;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/** The parts of Mixpanel's API, which differ in host and in rate limits. */
public enum ApiFamily {
  EXPORT("/api/2.0"),
  QUERY("/api/query"),
  APP("/api/app"),
  OAUTH("/oauth"),
  /** What takes events, profiles and lookup tables in. */
  INGEST(""),
  /** The pages that a browser opens. */
  WEB("");

  private final String path;

  ApiFamily(String path) {
    this.path = path;
  }

  String url(Region region, @Nullable URI baseUrl) {
    return (baseUrl == null ? "https://" + host(region) : baseUrl.toString()) + path;
  }

  public String host(Region region) {
    if (this == INGEST) {
      return "api" + (region == Region.US ? "" : "-" + Spelling.of(region)) + ".mixpanel.com";
    }
    if (region == Region.US) {
      return this == EXPORT ? "data.mixpanel.com" : "mixpanel.com";
    }
    return (this == EXPORT ? "data-" : "") + Spelling.of(region) + ".mixpanel.com";
  }
}
