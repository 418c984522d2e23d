package io.github.sparkmixpanel.spark.compute;

import static io.github.sparkmixpanel.testing.Sparks.spark;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toCollection;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.client.table.ResultTable;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.Databases;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.testing.StoredReports;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** The cases of computed.jsonl, whose expected values are model-labelled. */
class ComputedCasesTest {
  static Stream<Named<JsonNode>> cases() throws IOException {
    try (InputStream in =
        ComputedCasesTest.class.getResourceAsStream("/conformance/computed.jsonl")) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .map(Json::parse)
          .map(each -> Named.of(each.get("name").asString(), each));
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void aCaseAddsUpInDuckDb(JsonNode given, @TempDir Path folder) {
    Path file = folder.resolve("case.db");
    try (Database database = Databases.write(file, Duration.ZERO)) {
      database.execute(
          "CREATE TABLE events (event_name VARCHAR, event_time TIMESTAMP, distinct_id VARCHAR, insert_id VARCHAR, properties JSON)");
      for (Row event : eventsOf(given)) {
        database.execute(
            "INSERT INTO events VALUES (?, ?::TIMESTAMP, ?, ?, ?)",
            event.get(0),
            event.get(1).toString(),
            event.get(2),
            event.get(3),
            event.get(4));
      }
    }
    Map<String, String> options = new HashMap<>(Json.texts(given.get("options").toString()));
    options.putAll(Map.of("resource", given.get("resource").asString(), "source", "events"));

    ResultTable table = StoredReports.compute(file, options, warning -> {});

    assertAsExpected(given, Lists.map(table.columns(), ResultColumn::name), table.rows());
  }

  @ParameterizedTest
  @MethodSource("cases")
  void aCaseAddsUpInSpark(JsonNode given) {
    spark()
        .createDataFrame(
            eventsOf(given),
            StructType.fromDDL(
                "event_name STRING, event_time TIMESTAMP, distinct_id STRING, insert_id STRING, properties STRING"))
        .createOrReplaceTempView("case_events");

    Dataset<Row> report =
        spark()
            .read()
            .format("mixpanel")
            .options(Json.texts(given.get("options").toString()))
            .option("source", "case_events")
            .load(given.get("resource").asString());

    assertAsExpected(
        given,
        List.of(report.columns()),
        Lists.map(
            report.collectAsList(),
            row -> IntStream.range(0, row.size()).mapToObj(row::get).toList()));
  }

  private static List<Row> eventsOf(JsonNode given) {
    List<Row> events = new ArrayList<>();
    for (JsonNode event : given.get("events")) {
      events.add(
          RowFactory.create(
              event.get(2).asString(),
              Instant.parse(event.get(0).asString() + "Z"),
              event.get(1).asString(),
              event.get(3).path("$insert_id").asString("e" + (1000 + events.size())),
              event.get(3).toString()));
    }
    return events;
  }

  private static void assertAsExpected(
      JsonNode given, List<String> names, List<List<Object>> rows) {
    List<String> columns =
        given.at("/expect/columns").valueStream().map(JsonNode::asString).toList();
    List<JsonNode> listed = given.at("/expect/rows").valueStream().toList();

    int count = columns.indexOf("count");
    int bucket = columns.indexOf("bucket");
    int lastBucket = listed.stream().mapToInt(row -> row.path(bucket).asInt(0)).max().orElse(0);
    List<List<Object>> left =
        rows.stream()
            .map(row -> columns.stream().map(column -> row.get(names.indexOf(column))).toList())
            .filter(
                row ->
                    count < 0
                        || (row.get(count) instanceof Number number && number.doubleValue() != 0))
            .filter(row -> bucket < 0 || (int) row.get(bucket) <= lastBucket)
            .collect(toCollection(ArrayList::new));
    for (JsonNode expected : listed) {
      if (count < 0 || expected.get(count).asDouble(0) != 0) {
        Optional<List<Object>> match =
            left.stream().filter(row -> matches(row, expected)).findFirst();
        assertThat(match).as("%s among %s", expected, left).isPresent();
        left.remove(match.get());
      }
    }
    assertThat(left).as("rows that were not expected").isEmpty();
  }

  private static boolean matches(List<Object> row, JsonNode expected) {
    return IntStream.range(0, row.size())
        .allMatch(
            i ->
                expected.get(i).isNull()
                    || (expected.get(i).isNumber()
                        ? row.get(i) instanceof Number number
                            && Math.abs(number.doubleValue() - expected.get(i).asDouble()) <= 1e-9
                        : expected.get(i).asString().equals(String.valueOf(row.get(i)))));
  }
}
