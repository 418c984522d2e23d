package io.github.sparkmixpanel.resource;

import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.report.InlineReport;
import io.github.sparkmixpanel.report.OlderReports;
import io.github.sparkmixpanel.report.Report;
import io.github.sparkmixpanel.report.SavedReports;
import io.github.sparkmixpanel.report.TableQuery;
import java.time.Clock;
import java.time.LocalDate;
import java.time.ZoneId;

/** Plans the resources that the driver fetches whole: all but events and profiles. */
public final class TableQueries {
  private TableQueries() {}

  public static TableQuery of(Resource resource, Options options, Clock clock) {
    return switch (resource) {
      case INSIGHTS, FUNNEL, RETENTION, FLOW -> Report.of(inline(resource, options, clock));
      case SAVED_REPORT -> SavedReports.report(options);
      case SAVED_FUNNEL -> SavedReports.funnel(options, clock);
      case SAVED_FLOW -> SavedReports.flow(options);
      case SEGMENTATION -> OlderReports.segmentation(options, clock);
      case LEGACY_RETENTION -> OlderReports.retention(options, clock);
      case JQL -> OlderReports.jql(options);
      case EVENTS, PROFILES -> throw new IllegalArgumentException(resource + " are streamed");
    };
  }

  /** Today is the caller's own, as in Mixpanel's client. */
  public static InlineReport inline(Resource resource, Options options, Clock clock) {
    LocalDate today = LocalDate.ofInstant(clock.instant(), ZoneId.systemDefault());
    return resource.queryKind().orElseThrow().report(options, today);
  }
}
