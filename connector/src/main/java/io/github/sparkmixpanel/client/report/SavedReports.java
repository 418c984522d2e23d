package io.github.sparkmixpanel.client.report;

import static io.github.sparkmixpanel.option.declared.SavedFunnelOptions.FUNNEL_ID;
import static io.github.sparkmixpanel.option.declared.SavedFunnelOptions.INTERVAL;
import static io.github.sparkmixpanel.option.declared.SavedFunnelOptions.LENGTH;
import static io.github.sparkmixpanel.option.declared.SavedFunnelOptions.LENGTH_UNIT;
import static io.github.sparkmixpanel.option.declared.SavedFunnelOptions.UNIT;

import io.github.sparkmixpanel.client.http.ApiFamily;
import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.BookmarkOptions;
import io.github.sparkmixpanel.option.declared.OlderReportOptions;
import io.github.sparkmixpanel.option.declared.SavedFunnelOptions.LengthUnit;
import java.time.Clock;

/** Makes, from options, the reports that are saved in Mixpanel and run by their id. */
public final class SavedReports {
  private SavedReports() {}

  public static Report report(Options options) {
    long id = options.get(BookmarkOptions.BOOKMARK_ID);
    return new Report(byBookmark(id, "/insights"), new SavedReportReader());
  }

  public static Report flow(Options options) {
    long id = options.get(BookmarkOptions.BOOKMARK_ID);
    FlowSegments segments =
        options.get(BookmarkOptions.INCLUDE_SEGMENTS)
            ? new FlowSegments.Listed()
            : new FlowSegments.Hidden("Set include_segments to true.");
    return new Report(
        byBookmark(id, "/arb_funnels").with("query_type", FlowReader.Mode.SANKEY.queryType()),
        new FlowReader(FlowReader.Mode.SANKEY, segments));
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
