package io.github.sparkmixpanel.spark.write.mixpanel;

import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static com.github.tomakehurst.wiremock.client.WireMock.status;

import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.testing.Exports;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Sparks;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import tools.jackson.databind.JsonNode;

/** What the tests of writes share: replies of the ingestion API, and the records that it got. */
final class Ingestion {
  private Ingestion() {}

  static ResponseDefinitionBuilder accept(LoggedRequest request) {
    String count =
        request.getUrl().startsWith("/import") ? "num_records_imported" : "num_good_events";
    return okJson(
        "{\"status\":1,\"error\":null,\"%s\":%s}".formatted(count, recordsOf(request).size()));
  }

  static ResponseDefinitionBuilder reply(int code, String singleQuoted) {
    return status(code).withBody(Exports.json(singleQuoted));
  }

  /** WireMock has inflated the body. */
  static List<JsonNode> recordsOf(LoggedRequest request) {
    String body = request.getBodyAsString();
    return body.startsWith("[")
        ? Json.parse(body).valueStream().toList()
        : body.lines().map(Json::parse).toList();
  }

  static List<JsonNode> records(MockMixpanel mixpanel) {
    return mixpanel.requests().stream().flatMap(request -> recordsOf(request).stream()).toList();
  }

  static Dataset<Row> sql(String query) {
    return Sparks.spark().sql(query).coalesce(1);
  }

  static JsonNode json(String singleQuoted) {
    return Json.parse(Exports.json(singleQuoted));
  }
}
