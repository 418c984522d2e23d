package io.github.sparkmixpanel.option.declared;

import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.support.json.PythonLiteral;
import tools.jackson.databind.JsonNode;

/** The options of the {@code jql} resource. */
public final class JqlOptions {
  public static final Option<String> SCRIPT =
      Option.of(
          "script", OptionTypes.TEXT, "The script's text. Required. Mixpanel is retiring JQL.");
  public static final Option<String> PARAMS =
      Option.of(
          "params",
          new OptionType<>(
              "a JSON object",
              text ->
                  PythonLiteral.orJson(text).filter(JsonNode::isObject).map(JsonNode::toString)),
          "What the script sees as `params`.");

  public static final OptionGroup GROUP = OptionGroup.of("JQL", SCRIPT, PARAMS);

  private JqlOptions() {}
}
