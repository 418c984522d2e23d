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
 * Switches existing options to another account, project or workspace.
 *
 * @param layering merges options with the Spark session's, if there is one
 */
public record ProjectSwitch(
    SessionResolver sessions, Function<Map<String, String>, RawOptions> layering) {
  /**
   * Merges the given options over the existing ones, dropping those of the previous account or
   * project.
   */
  public Map<String, String> apply(Map<String, String> existing, Map<String, String> given) {
    Options named = new RawOptions(given, Map.of()).connection();
    Map<String, String> kept = existing;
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
      kept = withTargetExpanded(existing);
      if (named.has(PROJECT_ID)
          && !named
              .find(PROJECT_ID)
              .equals(sessions.project(layering.apply(existing).connection()))) {
        kept = without(kept, WORKSPACE_ID);
      }
    }
    return RawOptions.overlay(kept, given);
  }

  private Map<String, String> withTargetExpanded(Map<String, String> existing) {
    return new RawOptions(existing, Map.of())
        .connection()
        .find(TARGET)
        .map(name -> sessions.expand(Selection.ofTarget(name)).toOptions())
        .map(expanded -> RawOptions.overlay(without(existing, TARGET), expanded))
        .orElse(existing);
  }

  private static Map<String, String> without(Map<String, String> options, Option<?>... unwanted) {
    Map<String, String> rest = new HashMap<>(options);
    rest.keySet().removeIf(key -> Stream.of(unwanted).anyMatch(option -> option.answersTo(key)));
    return rest;
  }
}
