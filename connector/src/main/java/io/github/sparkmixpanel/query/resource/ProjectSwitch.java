package io.github.sparkmixpanel.query.resource;

import static io.github.sparkmixpanel.option.declared.ConnectionOptions.ACCOUNT;
import static io.github.sparkmixpanel.option.declared.ConnectionOptions.API_SECRET;
import static io.github.sparkmixpanel.option.declared.ConnectionOptions.OAUTH_TOKEN;
import static io.github.sparkmixpanel.option.declared.ConnectionOptions.PROJECT_ID;
import static io.github.sparkmixpanel.option.declared.ConnectionOptions.REGION;
import static io.github.sparkmixpanel.option.declared.ConnectionOptions.SECRET;
import static io.github.sparkmixpanel.option.declared.ConnectionOptions.TARGET;
import static io.github.sparkmixpanel.option.declared.ConnectionOptions.USERNAME;
import static io.github.sparkmixpanel.option.declared.ConnectionOptions.WORKSPACE_ID;

import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Moves standing options to another account, project or workspace.
 *
 * @param layering lays options over the Spark session's, if there is one
 */
public record ProjectSwitch(
    SessionResolver sessions, Function<Map<String, String>, RawOptions> layering) {
  /** Lays the given options over the standing ones, less those that belong to what is left. */
  public Map<String, String> apply(Map<String, String> standing, Map<String, String> given) {
    Options named = new RawOptions(given, Map.of()).connection();
    Map<String, String> kept = standing;
    if (named.has(ACCOUNT) || named.has(TARGET)) {
      kept =
          without(
              kept,
              ACCOUNT,
              TARGET,
              USERNAME,
              SECRET,
              OAUTH_TOKEN,
              API_SECRET,
              REGION,
              PROJECT_ID,
              WORKSPACE_ID);
    } else if (named.has(PROJECT_ID) || named.has(WORKSPACE_ID)) {
      kept = withTargetExpanded(standing);
      if (named.has(PROJECT_ID)
          && !named
              .find(PROJECT_ID)
              .equals(sessions.project(layering.apply(standing).connection()))) {
        kept = without(kept, WORKSPACE_ID);
      }
    }
    return RawOptions.overlay(kept, given);
  }

  private Map<String, String> withTargetExpanded(Map<String, String> standing) {
    return new RawOptions(standing, Map.of())
        .connection()
        .find(TARGET)
        .map(name -> sessions.expand(Selection.ofTarget(name)).toOptions())
        .map(axes -> RawOptions.overlay(without(standing, TARGET), axes))
        .orElse(standing);
  }

  private static Map<String, String> without(Map<String, String> options, Option<?>... unwanted) {
    Map<String, String> rest = new HashMap<>(options);
    rest.keySet().removeIf(key -> Stream.of(unwanted).anyMatch(option -> option.answersTo(key)));
    return rest;
  }
}
