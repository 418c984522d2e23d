package io.github.sparkmixpanel.client.report;

import static io.github.sparkmixpanel.option.declared.BookmarkOptions.BOOKMARK;
import static io.github.sparkmixpanel.option.declared.BookmarkOptions.BOOKMARK_ID;
import static io.github.sparkmixpanel.option.declared.BookmarkOptions.FLOW_MODE;
import static io.github.sparkmixpanel.option.declared.BookmarkOptions.REPORT_URL;
import static io.github.sparkmixpanel.option.declared.BookmarkOptions.SEGMENT_LIMIT;
import static io.github.sparkmixpanel.option.declared.SavedFunnelOptions.FUNNEL_ID;
import static io.github.sparkmixpanel.option.declared.SavedFunnelOptions.INTERVAL;
import static io.github.sparkmixpanel.option.declared.SavedFunnelOptions.LENGTH;
import static io.github.sparkmixpanel.option.declared.SavedFunnelOptions.LENGTH_UNIT;
import static io.github.sparkmixpanel.option.declared.SavedFunnelOptions.UNIT;

import io.github.sparkmixpanel.client.http.ApiFamily;
import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.table.TableQuery;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.BadValueException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.BookmarkOptions;
import io.github.sparkmixpanel.option.declared.OlderReportOptions;
import io.github.sparkmixpanel.option.declared.SavedFunnelOptions.LengthUnit;
import java.time.Clock;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Makes, from options, the reports that were defined elsewhere: in Mixpanel, or as a bookmark. */
public final class SavedReports {
  private SavedReports() {}

  public static TableQuery report(Options options) {
    requireOneSource(options);
    if (options.has(BOOKMARK_ID)) {
      options.refuseTogether(SEGMENT_LIMIT, BOOKMARK_ID, "give the report's URL as report_url");
      return new Report(
          byBookmark(options.get(BOOKMARK_ID), "/insights"),
          new SavedReportReader(OptionalInt.empty()));
    }
    return byDefinition(options, new BookmarkRunner.Charts(options.get(SEGMENT_LIMIT)));
  }

  public static TableQuery flow(Options options) {
    requireOneSource(options);
    FlowSegments segments =
        options.get(BookmarkOptions.INCLUDE_SEGMENTS)
            ? new FlowSegments.Listed()
            : new FlowSegments.Hidden("Set include_segments to true.");
    if (options.has(BOOKMARK_ID)) {
      options.refuseTogether(FLOW_MODE, BOOKMARK_ID, "give the flow's URL as report_url");
      return new Report(
          byBookmark(options.get(BOOKMARK_ID), "/arb_funnels")
              .with("query_type", FlowReader.Mode.SANKEY.queryType()),
          new FlowReader(FlowReader.Mode.SANKEY, segments));
    }
    Optional<FlowReader.Mode> mode =
        options
            .find(FLOW_MODE)
            .map(chart -> FlowReader.Mode.valueOf(chart.name()))
            .or(() -> options.find(BOOKMARK).map(BookmarkRunner.Flows::modeOf));
    return byDefinition(options, new BookmarkRunner.Flows(mode, segments));
  }

  public static Report funnel(Options options, Clock clock) {
    long id = options.get(FUNNEL_ID);
    options.refuseTogether(UNIT, INTERVAL, "keep one");
    OlderBreakdown breakdown = OlderBreakdown.of(options);
    ApiRequest request =
        OlderReports.dated("The saved funnel " + id, "/funnels", options, clock)
            .with("funnel_id", id)
            .with("unit", options.find(UNIT).map(Spelling::of).orElse(null))
            .with("interval", options.find(INTERVAL).orElse(null))
            .with("where", options.find(OlderReportOptions.WHERE).orElse(null));
    return new Report(
        breakdown.addTo(withWindow(request, options)), new SavedFunnelReader(breakdown));
  }

  static ApiRequest byBookmark(long id, String path) {
    return ApiRequest.get("The saved report " + id, ApiFamily.QUERY, path).with("bookmark_id", id);
  }

  private static void requireOneSource(Options options) {
    options.refuseTogether(REPORT_URL, BOOKMARK_ID, "keep one");
    options.refuseTogether(BOOKMARK, BOOKMARK_ID, "keep one");
    options.refuseTogether(BOOKMARK, REPORT_URL, "keep one");
    if (Stream.of(BOOKMARK_ID, REPORT_URL, BOOKMARK).noneMatch(options::has)) {
      throw new ConfigException(
          "Option 'bookmark_id' is required: give the report's id, or else its URL as report_url or its JSON as bookmark.");
    }
  }

  private static TableQuery byDefinition(Options options, BookmarkRunner runner) {
    if (options.has(REPORT_URL)) {
      return new LinkedReport(options, runner);
    }
    JsonNode bookmark = options.get(BOOKMARK);
    try {
      // Funnels and retention are sent as Insights reports are.
      return runner.report(bookmark.has("sections") ? "insights" : "flows", bookmark);
    } catch (BadValueException misfit) {
      throw options.invalid(BOOKMARK, misfit.fix());
    }
  }

  private static ApiRequest withWindow(ApiRequest request, Options options) {
    if (!options.has(LENGTH)) {
      if (options.has(LENGTH_UNIT)) {
        throw options.invalid(LENGTH_UNIT, "it needs length; set that too");
      }
      return request;
    }
    int length = options.get(LENGTH);
    LengthUnit unit = options.get(LENGTH_UNIT);
    if (length > unit.longest()) {
      throw options.invalid(
          LENGTH,
          "the window is at most 90 days; with length_unit %s, use at most %s"
              .formatted(Spelling.of(unit), unit.longest()));
    }
    return request.with("length", length).with("length_unit", Spelling.of(unit));
  }
}
