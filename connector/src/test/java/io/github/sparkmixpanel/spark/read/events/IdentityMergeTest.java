package io.github.sparkmixpanel.spark.read.events;

import static io.github.sparkmixpanel.testing.Exports.json;
import static io.github.sparkmixpanel.testing.Exports.reply;
import static io.github.sparkmixpanel.testing.Exports.withProperties;
import static io.github.sparkmixpanel.testing.Sparks.column;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.client.export.EventHasher;
import io.github.sparkmixpanel.testing.Logs;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.TempHome;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An identity merge rewrites the distinct_id of old events. */
class IdentityMergeTest {
  private static final String KEYED = "'time':1767268800000,'$insert_id':'i1'";
  private static final String UNKEYED = "'time':1767268800000,'page':'/'";

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final TempHome home = new TempHome();
  @RegisterExtension final Logs logs = new Logs();

  @ParameterizedTest
  @ValueSource(strings = {KEYED, UNKEYED})
  void theOriginalIdIsTheEventIdFromBeforeAnyMerge(String event) {
    mixpanel.answer(
        reply(
            withProperties(
                anonymous(event),
                mergedInto("u9", event),
                mergedInto("u10", event),
                "{'distinct_id':'u9'," + event + "}")));

    List<Row> rows =
        mixpanel
            .readDay()
            .load()
            .select("event_id", "original_event_id", "properties")
            .collectAsList();

    String first = rows.get(0).getString(0);
    assertThat(rows)
        .extracting(row -> row.getString(1))
        .containsExactly(first, first, first, rows.get(3).getString(0));
    assertThat(rows.subList(0, 3)).extracting(row -> row.getString(0)).doesNotHaveDuplicates();
    assertThat(rows.get(3).getString(0)).isNotEqualTo(first);
    assertThat(new EventHasher().originalEventId("Buy", rows.get(1).getString(2))).contains(first);
  }

  @Test
  void theColumnIsHiddenUnlessAnOptionShowsIt() {
    mixpanel.answer(reply(withProperties(anonymous(KEYED), mergedInto("u9", KEYED))));
    Dataset<Row> hidden = mixpanel.readDay().load();
    mixpanel
        .readDay()
        .option("metadata_columns", "original_event_id")
        .load()
        .createOrReplaceTempView("merged");

    assertThat(hidden.select("*").columns()).endsWith("properties");
    assertThat(hidden.where("original_event_id <> event_id").count()).isEqualTo(1);
    assertThat(hidden.select("*", "original_event_id").dropDuplicates("original_event_id").count())
        .isEqualTo(1);
    assertThat(spark().table("merged").columns()).endsWith("properties", "original_event_id");
    assertThat(spark().sql("SELECT DISTINCT original_event_id FROM merged").count()).isEqualTo(1);
  }

  @Test
  void theOptionGivesAStreamTheColumn() throws Exception {
    mixpanel.answer(reply(withProperties(anonymous(KEYED), mergedInto("u9", KEYED))));

    spark()
        .readStream()
        .format("mixpanel")
        .options(mixpanel.connection())
        .option("from_date", "2026-01-01")
        .option("to_date", "2026-01-01")
        .option("metadata_columns", "original_event_id")
        .load()
        .select("original_event_id", "event_id")
        .writeStream()
        .format("memory")
        .queryName("streamed_ids")
        .trigger(Trigger.AvailableNow())
        .start()
        .awaitTermination();

    Dataset<Row> streamed = spark().table("streamed_ids");
    String first = streamed.first().getString(1);
    assertThat(column(streamed, "original_event_id")).containsExactly(first, first);
  }

  @Test
  void aPropertyOfThatNameKeepsItsColumnWithAWarning() {
    mixpanel.answer(reply(withProperties("{'time':1767268800,'original_event_id':'mine'}")));

    Dataset<Row> frame = mixpanel.readDay().option("columns", "original_event_id STRING").load();

    assertThat(column(frame, "original_event_id")).containsExactly("mine");
    assertThat(logs.lines()).anyMatch(line -> line.contains("set metadata_columns"));
  }

  @ParameterizedTest
  @ValueSource(strings = {KEYED, UNKEYED})
  void aMergeBetweenABreakAndItsRetryRepeatsNothing(String event) {
    String otherUser = "{'distinct_id':'u9'," + event + "}";
    mixpanel.answer(
        reply(withProperties(anonymous(event)) + "terminated early"),
        reply(withProperties(mergedInto("u9", event)) + "terminated early"),
        reply(withProperties(otherUser, mergedInto("u10", event))));

    assertThat(column(mixpanel.readDay().load(), "properties"))
        .containsExactly(json(anonymous(event)), json(otherUser));
  }

  private static String anonymous(String event) {
    return "{'distinct_id':'$device:d1'," + event + "}";
  }

  private static String mergedInto(String user, String event) {
    return "{%s,'distinct_id':'%s','$distinct_id_before_identity':'$device:d1'}"
        .formatted(event, user);
  }
}
