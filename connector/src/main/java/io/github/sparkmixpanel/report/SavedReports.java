package io.github.sparkmixpanel.report;

import static io.github.sparkmixpanel.option.SavedFunnelOptions.FUNNEL_ID;
import static io.github.sparkmixpanel.option.SavedFunnelOptions.INTERVAL;
import static io.github.sparkmixpanel.option.SavedFunnelOptions.LENGTH;
import static io.github.sparkmixpanel.option.SavedFunnelOptions.LENGTH_UNIT;
import static io.github.sparkmixpanel.option.SavedFunnelOptions.UNIT;

import io.github.sparkmixpanel.api.ApiRequest;
import io.github.sparkmixpanel.api.Family;
import io.github.sparkmixpanel.option.BookmarkOptions;
import io.github.sparkmixpanel.option.OlderReportOptions;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.SavedFunnelOptions.LengthUnit;
import io.github.sparkmixpanel.option.Spelling;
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
    Segmenting segmenting = Segmenting.of(options);
    ApiRequest request =
        OlderReports.dated("The saved funnel " + id, "/funnels", options, clock)
            .with("funnel_id", id)
            .with("unit", options.find(UNIT).map(Spelling::of).orElse(null))
            .with("interval", options.find(INTERVAL).orElse(null))
            .with("where", options.find(OlderReportOptions.WHERE).orElse(null));
    return new Report(
        segmenting.addTo(withWindow(request, options)), new SavedFunnelReader(segmenting));
  }

  static ApiRequest byBookmark(long id, String path) {
    return ApiRequest.get("The saved report " + id, Family.QUERY, path).with("bookmark_id", id);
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
