package io.github.sparkmixpanel.client.report;

import static io.github.sparkmixpanel.option.declared.LegacyRetentionOptions.BOOKMARK_ID;
import static io.github.sparkmixpanel.option.declared.LegacyRetentionOptions.BORN_EVENT;
import static io.github.sparkmixpanel.option.declared.LegacyRetentionOptions.BORN_WHERE;
import static io.github.sparkmixpanel.option.declared.LegacyRetentionOptions.INTERVAL;
import static io.github.sparkmixpanel.option.declared.LegacyRetentionOptions.INTERVAL_COUNT;
import static io.github.sparkmixpanel.option.declared.LegacyRetentionOptions.RETENTION_TYPE;
import static io.github.sparkmixpanel.option.declared.LegacyRetentionOptions.RETURN_EVENT;
import static io.github.sparkmixpanel.option.declared.LegacyRetentionOptions.RETURN_WHERE;
import static io.github.sparkmixpanel.option.declared.LegacyRetentionOptions.UNBOUNDED_RETENTION;
import static io.github.sparkmixpanel.option.declared.LegacyRetentionOptions.UNIT;
import static io.github.sparkmixpanel.option.declared.OlderReportOptions.FROM_DATE;
import static io.github.sparkmixpanel.option.declared.OlderReportOptions.TO_DATE;

import io.github.sparkmixpanel.client.http.ApiFamily;
import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.report.RetentionCohorts.Bucket;
import io.github.sparkmixpanel.client.table.ResultType;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Options.Layer;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.JqlOptions;
import io.github.sparkmixpanel.option.declared.LegacyRetentionOptions;
import io.github.sparkmixpanel.option.declared.LegacyRetentionOptions.RetentionType;
import io.github.sparkmixpanel.option.declared.OlderReportOptions;
import io.github.sparkmixpanel.option.declared.SegmentationOptions;
import io.github.sparkmixpanel.option.declared.SegmentationOptions.Period;
import java.time.Clock;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;

/** Makes, from options, the reports of the endpoints that came before Insights. */
public final class OlderReports {
  private static final ReplyReader RETENTION =
      new PlainReader(
          RetentionCohorts.COLUMNS,
          reply -> RetentionCohorts.rows(reply, Bucket::withRateFilledIn));
  private static final ReplyReader JQL =
      new PlainReader(
          List.of(ResultType.STRING.named("value")),
          reply -> reply.items().stream().map(item -> RowValues.of(item.json().toString())));

  private OlderReports() {}

  public static Report segmentation(Options options, Clock clock) {
    String event = options.get(SegmentationOptions.EVENT);
    Period unit = options.get(SegmentationOptions.UNIT);
    OlderBreakdown breakdown = OlderBreakdown.of(options);
    ApiRequest request =
        dated("The segmentation report", "/segmentation", options, clock)
            .with("event", event)
            .with("unit", Spelling.of(unit))
            .with("type", Spelling.of(options.get(SegmentationOptions.TYPE)))
            .with("where", options.find(OlderReportOptions.WHERE).orElse(null));
    return new Report(
        breakdown.addTo(request),
        new SegmentationReader(breakdown, unit == Period.MINUTE || unit == Period.HOUR));
  }

  public static Report retention(Options options, Clock clock) {
    return new Report(
        options.has(BOOKMARK_ID) ? savedRetention(options) : definedRetention(options, clock),
        RETENTION);
  }

  public static Report jql(Options options) {
    return new Report(
        ApiRequest.get("The JQL script", ApiFamily.QUERY, "/jql")
            .withField("script", options.get(JqlOptions.SCRIPT))
            .withField("params", options.find(JqlOptions.PARAMS).orElse(null)),
        JQL);
  }

  /** Starts a request with the dates of the options. */
  static ApiRequest dated(String purpose, String path, Options options, Clock clock) {
    LocalDate today = LocalDate.ofInstant(clock.instant(), ZoneOffset.UTC);
    LocalDate first = options.get(FROM_DATE).resolve(today);
    LocalDate last = options.get(TO_DATE).resolve(today);
    if (first.isAfter(last)) {
      throw options.invalid(FROM_DATE, "it is after to_date (" + last + "); choose an earlier day");
    }
    return ApiRequest.get(purpose, ApiFamily.QUERY, path)
        .with("from_date", first)
        .with("to_date", last);
  }

  /**
   * Ignore settings for the whole session, such as its dates, which are not meant for this read.
   */
  private static ApiRequest savedRetention(Options options) {
    for (Option<?> other : LegacyRetentionOptions.GROUP.options()) {
      if (!other.equals(BOOKMARK_ID) && options.has(other, Layer.READ)) {
        options.refuseTogether(
            BOOKMARK_ID, other, "a saved report runs as it was saved, so keep one");
      }
    }
    return SavedReports.byBookmark(options.get(BOOKMARK_ID), "/retention");
  }

  private static ApiRequest definedRetention(Options options, Clock clock) {
    options.refuseTogether(UNIT, INTERVAL, "Mixpanel takes only one of them");
    RetentionType type = options.get(RETENTION_TYPE);
    if (type == RetentionType.COMPOUNDED) {
      for (Option<String> ofBirth : List.of(BORN_EVENT, BORN_WHERE)) {
        options.refuseTogether(ofBirth, RETENTION_TYPE, "only birth retention has a born event");
      }
    }
    return dated("The retention report", "/retention", options, clock)
        .with("retention_type", Spelling.of(type))
        .with("born_event", type == RetentionType.BIRTH ? options.get(BORN_EVENT) : null)
        .with("event", options.find(RETURN_EVENT).orElse(null))
        .with("born_where", options.find(BORN_WHERE).orElse(null))
        .with("where", options.find(RETURN_WHERE).orElse(null))
        .with("unit", options.has(INTERVAL) ? null : Spelling.of(options.get(UNIT)))
        .with("interval", options.find(INTERVAL).orElse(null))
        .with("interval_count", options.get(INTERVAL_COUNT))
        .with("unbounded_retention", options.find(UNBOUNDED_RETENTION).orElse(null));
  }
}
