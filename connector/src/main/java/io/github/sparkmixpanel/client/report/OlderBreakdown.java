package io.github.sparkmixpanel.client.report;

import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.table.ReplyNode;
import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.client.table.ResultType;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Options.Layer;
import io.github.sparkmixpanel.option.declared.OlderReportOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The one breakdown that the older endpoints allow.
 *
 * @param on the expression; null for no breakdown
 */
record OlderBreakdown(@Nullable String on, int limit) {
  static OlderBreakdown of(Options options) {
    if (options.has(OlderReportOptions.LIMIT, Layer.READ) && !options.has(OlderReportOptions.ON)) {
      throw options.invalid(
          OlderReportOptions.LIMIT, "it counts segments, so it needs on; set that too");
    }
    return new OlderBreakdown(
        options.find(OlderReportOptions.ON).orElse(null), options.get(OlderReportOptions.LIMIT));
  }

  boolean isOn() {
    return on != null;
  }

  /** Always sends the limit, because Mixpanel's default is low and silently cuts segments. */
  ApiRequest addTo(ApiRequest request) {
    return isOn() ? request.with("on", on).with("limit", limit) : request;
  }

  List<ResultColumn> columns() {
    return isOn() ? List.of(ResultType.STRING.named("segment")) : List.of();
  }

  RowValues cells(ReplyNode segment) {
    return isOn() ? RowValues.of(segment.key()) : RowValues.NONE;
  }

  String advice() {
    return ReplyReader.segmentAdvice(limit, OlderReportOptions.MAX_SEGMENTS);
  }

  /**
   * These replies do not say when segments were cut off, so assume it when a level reaches the
   * limit.
   */
  boolean fills(ReplyNode level) {
    return isOn() && level.segments().size() >= limit;
  }
}
