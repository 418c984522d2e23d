package io.github.sparkmixpanel.option.declared;

import io.github.sparkmixpanel.option.BadValueException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.support.json.PythonLiteral;
import java.util.Locale;
import java.util.Optional;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** The options of the {@code saved_report} and {@code saved_flow} resources. */
public final class BookmarkOptions {
  private static final int MAX_BOOKMARK_CHARS = 1 << 20;

  /** The ways to draw a flow, each with columns of its own. */
  public enum FlowChart {
    SANKEY,
    PATHS,
    TREE
  }

  public static final Option<Long> BOOKMARK_ID =
      Option.of(
          "bookmark_id",
          OptionTypes.ID,
          "The saved report's id. Give this, `report_url` or `bookmark`.");

  public static final Option<ReportLink> REPORT_URL =
      Option.of(
          "report_url",
          new OptionType<>(
              "a report's URL, a short link, or the 12 characters after the #", ReportLink::parse),
          "The report as the browser shows it, saved or not.");

  public static final Option<JsonNode> BOOKMARK =
      Option.of(
          "bookmark",
          new OptionType<>(
              "a JSON object with \"sections\" or, for a flow, \"steps\"",
              BookmarkOptions::bookmark),
          "The report's definition in Mixpanel's JSON, which is sent as it is.");

  public static final Option<Integer> SEGMENT_LIMIT =
      Option.of(
              "limit",
              OptionTypes.integer(1, 50_000),
              "The most segments, with `report_url` or `bookmark`. Only a read can set it, not a session or a catalog.")
          .byDefault("3000");

  public static final Option<FlowChart> FLOW_MODE =
      Option.of(
          "flow_mode",
          OptionTypes.choice(FlowChart.class),
          "Which columns to give, with `report_url` or `bookmark`. A URL needs it unless its flow is a sankey.");

  public static final Option<Boolean> INCLUDE_SEGMENTS =
      Option.of(
              "include_segments",
              OptionTypes.BOOLEAN,
              "Give a row for each segment, and add the columns `breakdowns` and `segments`.")
          .byDefault("false");

  public static final OptionGroup GROUP =
      OptionGroup.of("Saved report and saved flow", BOOKMARK_ID, REPORT_URL, BOOKMARK);

  public static final OptionGroup OF_REPORT = OptionGroup.of("Saved report", SEGMENT_LIMIT);

  public static final OptionGroup OF_FLOW =
      OptionGroup.of("Saved flow", INCLUDE_SEGMENTS, FLOW_MODE);

  private BookmarkOptions() {}

  private static Optional<JsonNode> bookmark(String text) {
    if (text.length() > MAX_BOOKMARK_CHARS) {
      throw new BadValueException(
          String.format(Locale.ROOT, "use at most %,d characters", MAX_BOOKMARK_CHARS));
    }
    return Optional.of(PythonLiteral.parse(text).orElseGet(() -> parseJson(text)))
        .filter(json -> json.path("sections").isObject() || json.path("steps").isArray());
  }

  private static JsonNode parseJson(String text) {
    try {
      return Json.parseUnique(text);
    } catch (JacksonException notJson) {
      throw new BadValueException("correct its JSON (" + notJson.getOriginalMessage() + ")");
    }
  }
}
