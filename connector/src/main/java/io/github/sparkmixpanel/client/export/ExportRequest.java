package io.github.sparkmixpanel.client.export;

import io.github.sparkmixpanel.client.http.ApiFamily;
import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.support.json.Json;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One request to the raw export.
 *
 * @param events the names to export, or empty for all
 */
public record ExportRequest(
    DateRange dates, List<String> events, @Nullable String where, @Nullable Integer limit)
    implements Serializable {

  public ExportRequest withLimit(@Nullable Integer rows) {
    return new ExportRequest(dates, events, where, rows);
  }

  ApiRequest toApiRequest() {
    return ApiRequest.get("The export of " + dates, ApiFamily.EXPORT, "/export")
        .with("from_date", dates.first())
        .with("to_date", dates.last())
        .with("event", events.isEmpty() ? null : Json.array(events))
        .with("where", where)
        .with("limit", limit)
        .with("time_in_ms", true);
  }
}
