package io.github.sparkmixpanel.spark.write.mixpanel;

import static io.github.sparkmixpanel.spark.write.mixpanel.Ingestion.records;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.testing.DailyEvents;
import io.github.sparkmixpanel.testing.Logs;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Replies;
import io.github.sparkmixpanel.testing.Sparks;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a write finds by looking at all its rows before it sends one. */
class WriteChecksTest {
  private static final String BUY =
      "SELECT 'Buy' AS event_name, TIMESTAMP '2026-01-01 12:00:00' AS event_time, 'ann' AS distinct_id";
  private static final String PLANS =
      "SELECT concat('u', id % 20) AS distinct_id, if(id < 20, 'free', 'paid') AS plan FROM range(0, 40, 1, 4)";

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final Logs logs = new Logs();
  @TempDir Path folder;

  @BeforeEach
  void acceptAll() {
    mixpanel.answer(Ingestion::accept);
  }

  @Test
  void aLateRowThatBreaksALimitKeepsAllFromBeingSent() {
    String rows =
        BUY + ", id, sequence(1, if(id = 8500, 300, 1)) AS items FROM range(0, 9000, 1, 3)";

    assertThatThrownBy(() -> write(rows).option("rejected_path", "" + folder).save())
        .hasMessageContainingAll("nothing was sent", "Rows refused: 1.", "300 items");

    assertThat(mixpanel.requests()).isEmpty();
    assertThat(spark().read().json("" + folder).select("row.id").collectAsList())
        .containsExactly(RowFactory.create(8500L));
  }

  @Test
  void aCopyCostsOneExport() {
    mixpanel.answer(
        request ->
            request.getUrl().startsWith("/import")
                ? Ingestion.accept(request)
                : DailyEvents.answer(request));

    write(mixpanel.readDay().load().na().fill("")).save();

    assertThat(mixpanel.requests())
        .map(request -> request.getMethod().getName())
        .containsExactly("GET", "POST");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id AS event_id",
        "md5(string(id)) AS original_event_id",
        "named_struct('time', id) AS properties",
        "id AS mp_processing_time_ms",
        "-(id % 2) AS insert_id"
      })
  void differentRowsWithOneDerivedIdAreRefused(String column) {
    DataFrameWriter<Row> write = write(BUY + ", " + column + " FROM range(0, 3, 1, 3)");

    for (boolean isDryRun : List.of(true, false)) {
      assertThatThrownBy(() -> write.option("dry_run", isDryRun).save())
          .hasMessageContainingAll(
              "nothing was sent", "keeps only one: 3", "distinct_id 'ann'", "column insert_id");
    }
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void eventsWithinOneMillisecondAreDifferentRows() {
    assertThatThrownBy(
            () ->
                write(
                        "SELECT 'Buy' event_name, timestamp_micros(1767268800000000 + id) event_time, 'ann' distinct_id FROM range(2)")
                    .save())
        .hasMessageContaining("microseconds");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1 AS n", "'one' AS insert_id, id AS n"})
  void copiesAreSentAndCounted(String columns) {
    write(BUY + ", " + columns + " FROM range(0, 3, 1, 3)").save();

    assertThat(records(mixpanel)).hasSize(3);
    assertThat(logs.lines())
        .anyMatch(line -> line.matches("Rows that repeat another row.*: 2\\..*"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"set", "set_once"})
  void twoValuesForOneProfileAreRefused(String operation) {
    assertThatThrownBy(() -> write(PLANS).option("operation", operation).save("profiles"))
        .hasMessageContainingAll("nothing was sent", "property: 20, such as 'u0' for 'plan'");

    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void rowsForOneProfileMaySetDifferentProperties() {
    write(
            "SELECT * FROM VALUES ('ann', 1, 'a', NULL), ('ann', 1, NULL, 'b') t(distinct_id, n, x, y)")
        .save("profiles");

    assertThat(records(mixpanel)).hasSize(2);
  }

  @Test
  void aGroupKeyOfTheSessionAloneIsWarnedOf() {
    Sparks.withSettings(
        Map.of("spark.datasource.mixpanel.group_key", "company"),
        () ->
            write("SELECT 'acme' AS distinct_id")
                .option("operation", "delete")
                .option("dry_run", true)
                .save("profiles"));

    assertThat(logs.lines()).anyMatch(line -> line.contains("this write changes users"));
  }

  @Test
  void aUnionTakesManyRowsForOneProfile() {
    write(PLANS).option("operation", "union").save("profiles");

    assertThat(records(mixpanel)).hasSize(40);
  }

  @Test
  void aSkippingWriteFailsIfNoneOfManyRowsPasses() {
    String bad = BUY + ", id, double('NaN') AS n FROM range(%s)";
    write(bad.formatted(10)).option("rejected_rows", "skip").save();

    assertThatThrownBy(() -> write(bad.formatted(11)).option("rejected_rows", "skip").save())
        .hasMessageContaining("No row at all was accepted");
  }

  @Test
  void aStreamGoesOnPastTwoValuesForOneProfile() throws Exception {
    stream(PLANS, "profiles");

    assertThat(records(mixpanel)).hasSize(40);
    assertThat(logs.lines())
        .anyMatch(line -> line.contains("different values for one property: 20"));
  }

  @Test
  void aStreamGoesOnPastASharedDerivedId() throws Exception {
    stream(BUY + ", id AS event_id FROM range(3)", "events");

    assertThat(records(mixpanel)).hasSize(3);
    assertThat(logs.lines()).anyMatch(line -> line.contains("keeps only one: 3"));
  }

  private void stream(String query, String resource) throws Exception {
    Dataset<Row> rows = spark().sql(query);
    rows.write().parquet(folder + "/in");
    spark()
        .readStream()
        .schema(rows.schema())
        .parquet(folder + "/in")
        .writeStream()
        .format("mixpanel")
        .options(mixpanel.connection())
        .option("project_token", "t")
        .option("checkpointLocation", folder + "/checkpoint")
        .trigger(Trigger.AvailableNow())
        .start(resource)
        .awaitTermination();
  }

  private DataFrameWriter<Row> write(String query) {
    return write(spark().sql(query));
  }

  private DataFrameWriter<Row> write(Dataset<Row> rows) {
    return rows.write()
        .format("mixpanel")
        .options(mixpanel.connection())
        .option("project_token", "t")
        .mode("append");
  }

  @Test
  void aHashThatIsSentAsAPropertyIsCounted() {
    write(BUY + ", md5('a') AS event_id").option("dry_run", true).save();

    assertThat(logs.lines()).anyMatch(line -> line.contains("are sent as a property: 1."));
  }

  @Test
  void theRowsThatAReplyPlacesAreKeptThoughOthersAreNot() {
    mixpanel.answer(
        request ->
            Replies.reply(
                    "{'num_records_imported':1,'failed_records':[{'index':0,'message':'bad'},{'message':'worse'}]}")
                .withStatus(400));

    assertThatThrownBy(
            () ->
                write(BUY + ", id FROM range(0, 3, 1, 1)")
                    .option("rejected_path", "" + folder)
                    .save())
        .hasMessageContaining("does not say for which rows");

    assertThat(spark().read().json("" + folder).select("row.id").collectAsList())
        .containsExactly(RowFactory.create(0L));
  }
}
