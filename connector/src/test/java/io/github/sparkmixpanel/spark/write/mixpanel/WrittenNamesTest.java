package io.github.sparkmixpanel.spark.write.mixpanel;

import static io.github.sparkmixpanel.spark.write.mixpanel.Ingestion.records;
import static io.github.sparkmixpanel.spark.write.mixpanel.Ingestion.sql;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.testing.Exports;
import io.github.sparkmixpanel.testing.MockMixpanel;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Which columns of an event are sent, and under which names. */
class WrittenNamesTest {
  private static final String BUY =
      "SELECT 'Buy' AS event_name, TIMESTAMP '2026-01-01 12:00:00' AS event_time, 'ann' AS distinct_id";

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @TempDir Path folder;

  @BeforeEach
  void answer() {
    String export =
        Exports.withProperties(
            "{'time':1767268800000,'distinct_id':'ann','Plan2':'a','plan2':'b'}");
    mixpanel.answer(
        request ->
            request.getUrl().startsWith("/import")
                ? Ingestion.accept(request)
                : Exports.reply(export));
  }

  @ParameterizedTest
  @ValueSource(strings = {"'order-7'", "md5('a')"})
  void aUsersEventIdIsSentOutsideTheDerivedId(String id) {
    JsonNode with = sent(sql(BUY + ", " + id + " AS event_id"));

    assertThat(with.get("event_id").asString()).isEqualTo(sql("SELECT " + id).head().getString(0));
    assertThat(with.get("$insert_id")).isEqualTo(sent(sql(BUY)).get("$insert_id"));
  }

  @Test
  void theConnectorsEventIdIsNotSentFromAnEditedRead() {
    Dataset<Row> renamed =
        mixpanel.readDay().load().withColumn("event_name", functions.lit("Other"));

    assertThat(sent(renamed).has("event_id")).isFalse();
  }

  @Test
  void theConnectorsEventIdIsNotSentFromAStoredTable() {
    mixpanel
        .readDay()
        .option("metadata_columns", "original_event_id")
        .load()
        .write()
        .parquet(folder + "/t");

    assertThat(sent(spark().read().parquet(folder + "/t")).propertyNames())
        .noneMatch(name -> name.endsWith("event_id"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"new_1", "plan2_1"})
  void aRenamedColumnGoesUnderItsNewNameWithTheSameDerivedId(String name) {
    Dataset<Row> inferred =
        mixpanel.readDay().option("infer_schema", true).load().drop("properties");

    JsonNode before = sent(inferred);
    JsonNode after = sent(inferred.withColumnRenamed("plan2_2", name));

    assertThat(after.propertyNames()).contains("Plan2", name).doesNotContain("plan2");
    assertThat(after.get(name)).isEqualTo(before.get("plan2"));
    assertThat(after.get("$insert_id")).isEqualTo(before.get("$insert_id"));
  }

  private JsonNode sent(Dataset<Row> event) {
    event.write().format("mixpanel").options(mixpanel.connection()).mode("append").save();
    List<JsonNode> records = records(mixpanel);
    return records.get(records.size() - 1).get("properties");
  }
}
