package io.github.sparkmixpanel.account.resolve;

import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Region;
import io.github.sparkmixpanel.option.Spelling;
import java.util.Optional;

/**
 * Where a write goes, for people to check.
 *
 * @param account empty for credentials that belong to none
 */
public record Destination(long project, Region region, Optional<String> account) {
  public static Destination of(SessionResolver sessions, Options options) {
    sessions.requireOneRegion(options);
    return new Destination(
        sessions.requireProject(options), sessions.region(options), sessions.accountName(options));
  }

  @Override
  public String toString() {
    return "project %s (region %s%s)"
        .formatted(project, Spelling.of(region), account.map(", account "::concat).orElse(""));
  }
}
