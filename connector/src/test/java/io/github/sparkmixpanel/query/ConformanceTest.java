package io.github.sparkmixpanel.query;

import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static io.github.sparkmixpanel.testing.Sparks.failureOf;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.error.QueryValidationException;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.testing.MockMixpanel;
import java.io.IOException;
import java.net.URI;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.function.ThrowingConsumer;
import tools.jackson.databind.JsonNode;

/** Requests and refusals observed from Mixpanel's Python client, and replies in known shapes. */
class ConformanceTest {
  private static final String EMPTY_REPORT =
      "{\"series\": {}, \"time_comparison\": {\"series\": {}}, \"steps\": [], \"flows\": [], \"trees\": []}";

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();

  @TestFactory
  Stream<DynamicTest> requests() throws IOException {
    mixpanel.answer(okJson(EMPTY_REPORT));
    return each(
        "requests.jsonl",
        given -> {
          int before = mixpanel.requests().size();

          assertThat(load(given).collectAsList()).isEmpty();

          assertThat(mixpanel.requests()).hasSize(before + 1);
          LoggedRequest sent = mixpanel.requests().get(before);
          assertThat(sent.getMethod().getName()).isEqualTo(given.json().get("method").asString());
          assertThat(URI.create(sent.getUrl())).hasPath(given.json().get("path").asString());
          ConformanceCase.assertSameJson(Json.parse(sent.getBody()), given.json().get("body"));
        });
  }

  @TestFactory
  Stream<DynamicTest> rejections() throws IOException {
    return each(
        "rejections.jsonl",
        given -> {
          MixpanelException failure = failureOf(() -> load(given));

          assertThat(failure).isInstanceOf(ConfigException.class);
          assertThat(failure.getMessage())
              .contains(
                  given.json().get("mentions").valueStream().map(JsonNode::asString).toList());
          String code = given.json().get("code").asString("");
          if (code.startsWith("CP")) {
            assertThat(failure.getMessage()).contains(code);
          }
          if (failure instanceof QueryValidationException invalid) {
            assertThat(invalid.faults()).as("one mistake, one fault").hasSize(1);
          }
          assertThat(mixpanel.requests()).isEmpty();
        });
  }

  @TestFactory
  Stream<DynamicTest> responses() throws IOException {
    return each(
        "responses.jsonl",
        given -> {
          mixpanel.answer(okJson(given.json().get("response").toString()));

          Dataset<Row> report = load(given);

          assertThat(report.schema())
              .isEqualTo(StructType.fromDDL(given.json().get("columns").asString()));
          assertThat(report.collectAsList())
              .map(row -> IntStream.range(0, row.size()).mapToObj(i -> cell(row.get(i))).toList())
              .containsExactlyInAnyOrderElementsOf(
                  given
                      .json()
                      .get("rows")
                      .valueStream()
                      .map(row -> row.valueStream().map(ConformanceTest::cell).toList())
                      .toList());
        });
  }

  private Dataset<Row> load(ConformanceCase given) {
    return mixpanel.read().option("project_id", "12345").options(given.options()).load();
  }

  private static Stream<DynamicTest> each(String file, ThrowingConsumer<ConformanceCase> test)
      throws IOException {
    return DynamicTest.stream(ConformanceCase.in(file).stream(), Object::toString, test);
  }

  private static Object cell(JsonNode json) {
    return json.isNull() ? Optional.empty() : json.isNumber() ? json.asDouble() : json.asString();
  }

  private static Object cell(Object value) {
    if (value instanceof Number number) {
      return number.doubleValue();
    }
    return value == null ? Optional.empty() : value.toString();
  }
}
