package io.github.sparkmixpanel.spark.write.mixpanel;

import static io.github.sparkmixpanel.spark.write.mixpanel.Ingestion.json;
import static io.github.sparkmixpanel.spark.write.mixpanel.Ingestion.records;
import static io.github.sparkmixpanel.spark.write.mixpanel.Ingestion.reply;
import static io.github.sparkmixpanel.spark.write.mixpanel.Ingestion.sql;
import static io.github.sparkmixpanel.testing.Sparks.failureOf;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.testing.Logs;
import io.github.sparkmixpanel.testing.MockMixpanel;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Writes of profiles, groups and lookup tables. */
class WriteProfilesTest {
  private static final String TOKEN = "t0ken-Value";
  private static final String TABLE_ID = "55b4fb2b-e8de-466c-930f-8b36640b9b5e";

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final Logs logs = new Logs();
  @TempDir Path folder;

  @BeforeEach
  void acceptAll() {
    mixpanel.answer(Ingestion::accept);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "set      | 7 AS score, string(NULL) AS plan                           | '$set':{'score':7}",
        "set      | now() AS last_seen, map('$last_seen', 'x', 'a', 'b', 'c', NULL) AS properties | '$set':{'a':'b'}",
        "set_once | DATE '2026-01-05' AS first                                 | '$set_once':{'first':'2026-01-05'}",
        "union    | array('a', NULL) AS tags, 5 AS sizes, array() AS none      | '$union':{'tags':['a'],'sizes':[5]}",
        "remove   | 'a' AS tags                                                | '$remove':{'tags':'a'}",
        "unset    | array('a') AS properties, NULL AS b                        | '$unset':['a','b']",
        "delete   | 1 AS ignored                                               | '$ignore_alias':true,'$delete':''"
      })
  void anUpdateLeavesLocationAndLastSeenAlone(String operation, String columns, String change) {
    write("SELECT 42 AS distinct_id, " + columns).option("operation", operation).save("profiles");

    assertThat(records(mixpanel))
        .containsExactly(
            json(
                "{'$token':'%s','$distinct_id':'42','$ip':0,'$ignore_time':true,%s}"
                    .formatted(TOKEN, change)));
    assertThat(mixpanel.requests().get(0).getUrl()).isEqualTo("/engage?ip=0&verbose=1&strict=1");
    assertThat(mixpanel.requests().get(0).containsHeader("Authorization")).isFalse();
  }

  @Test
  void nullsAreSentOnlyWhenAskedFor() {
    write("SELECT 'ann' AS distinct_id, string(NULL) AS plan").save("profiles");
    assertThat(logs.lines()).anyMatch(line -> line.startsWith("Rows with nothing to send"));

    write("SELECT 'ann' AS distinct_id, string(NULL) AS plan")
        .option("send_nulls", true)
        .save("profiles");
    assertThat(records(mixpanel))
        .map(record -> record.get("$set"))
        .containsExactly(json("{'plan':null}"));
  }

  @Test
  void aNullThatPropertiesOverrulesIsCounted() {
    write("SELECT 'ann' AS distinct_id, string(NULL) AS plan, map('plan', 'pro') AS properties")
        .option("send_nulls", true)
        .save("profiles");

    assertThat(logs.lines()).anyMatch(line -> line.contains("has a value of that name: 1."));
  }

  @Test
  void aLastSeenInPropertiesIsCounted() {
    write("SELECT 'ann' AS distinct_id, map('$last_seen', 'x', 'a', 'b') AS properties")
        .save("profiles");

    assertThat(logs.lines())
        .anyMatch(line -> line.contains("in properties, which are not sent: 1."));
  }

  @ParameterizedTest
  @ValueSource(strings = {"('t0ken',)", "['t0ken']"})
  void aCollectionIsNoToken(String token) {
    assertThatThrownBy(() -> writeWithoutToken().option("project_token", token).save("profiles"))
        .hasMessageContaining("give one value")
        .hasMessageNotContaining("t0ken");
  }

  @ParameterizedTest
  @ValueSource(ints = {429, 500})
  void aFailedAddSaysThatARerunWouldRepeatIt(int status) {
    mixpanel.answer(reply(status, "{}"));
    DataFrameWriter<Row> write =
        write("SELECT 'ann' AS distinct_id, 2 AS visits")
            .options(Map.of("operation", "add", "allow_repeats", "true"))
            .options(Map.of("max_retries", "0", "max_rate_limit_wait", "0s"));

    assertThatThrownBy(() -> write.save("profiles")).hasMessageContaining("apply them twice");
  }

  @Test
  void addAndAppendNeedAnOptIn() {
    for (String operation : List.of("add", "append")) {
      DataFrameWriter<Row> write =
          write("SELECT 'ann' AS distinct_id, 2 AS visits").option("operation", operation);
      assertThatThrownBy(() -> write.save("profiles"))
          .hasMessageContainingAll("twice", "allow_repeats");
      write.option("allow_repeats", true).save("profiles");
    }

    assertThat(records(mixpanel).toString())
        .containsOnlyOnce("\"$add\":{\"visits\":2}")
        .containsOnlyOnce("\"$append\":{\"visits\":2}");
  }

  @Test
  void aGroupKeyMakesThemGroups() {
    write("SELECT 'acme' AS group_id, 9 AS seats").option("group_key", "company").save("profiles");

    assertThat(records(mixpanel))
        .containsExactly(
            json(
                "{'$token':'%s','$group_key':'company','$group_id':'acme','$ip':0,'$ignore_time':true,'$set':{'seats':9}}"
                    .formatted(TOKEN)));
    assertThat(mixpanel.requests().get(0).getUrl()).startsWith("/groups?");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0",
        "1",
        "{'status':0,'error':'bad token t0ken-Value'}",
        "{'status':1,'num_good_events':0}",
        "{'status':'error'}"
      })
  void anErrorInsideA200FailsTheWrite(String body) {
    mixpanel.answer(reply(200, body));

    assertThat(
            failureOf(
                () ->
                    write("SELECT 'ann' AS distinct_id, 1 AS n")
                        .option("rejected_rows", "skip")
                        .save("profiles")))
        .hasMessageContaining("HTTP 200")
        .hasMessageNotContaining(TOKEN);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'status':1,'failed_records':[{'message':'bad name'}]}",
        "{'status':1,'num_good_events':2,'failed_records':['bad name']}",
        "{'status':1,'failed_records':{'u0':'bad name'}}",
        "{'status':1,'failed_records':'bad name'}",
        "{'status':1,'failed_records':[{'index':1,'error':'bad name'}]}",
        "{'status':0,'error':'some failed','num_good_events':1,'failed_records':[{'index':0,'message':'bad name'}]}",
        "{'status':0,'error':'bad name','num_good_events':1}"
      })
  void failedRecordsOfAnyShapeAreReportedInMixpanelsWords(String body) {
    mixpanel.answer(reply(200, body));

    assertThatThrownBy(
            () -> write("SELECT id AS distinct_id, 1 AS n FROM range(2)").save("profiles"))
        .hasMessageContaining("bad name")
        .hasMessageNotContaining("token");
  }

  @Test
  void aPlaceholderIsAnIdLikeAnyOther() {
    write("SELECT 'undefined' AS distinct_id").option("operation", "delete").save("profiles");
    write("SELECT 'NA' AS group_id, 1 AS n").option("group_key", "region").save("profiles");

    assertThat(records(mixpanel).toString())
        .contains("\"$distinct_id\":\"undefined\"", "\"$group_id\":\"NA\"");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'x' AS `$token`",
        "'x' AS `$ip`",
        "map('$token', 'x') AS properties",
        "map('$ip', 'x') AS properties"
      })
  void aReservedNameCanOnlyBeUnset(String column) {
    DataFrameWriter<Row> write = write("SELECT 'ann' AS distinct_id, " + column);

    assertThatThrownBy(() -> write.save("profiles")).hasMessageContaining("reserve");
    write.option("operation", "unset").save("profiles");

    assertThat(records(mixpanel)).singleElement().matches(record -> record.has("$unset"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "map_from_arrays(sequence(1, 256), sequence(1, 256)) AS wide | 255 keys that Mixpanel allows: 1.",
        "array(named_struct('tags', array(1))) AS cart               | does not support: 1.",
        "map(repeat('n', 256), 1) AS properties                      | cuts to 255 characters: 1."
      })
  void whatMixpanelTakesOnlyInPartIsSentAndCounted(String column, String warning) {
    write("SELECT 'ann' AS distinct_id, " + column).save("profiles");

    assertThat(records(mixpanel)).hasSize(1);
    assertThat(logs.lines()).anyMatch(line -> line.endsWith(warning));
  }

  @Test
  void aLookupTablesTimesAreInRfc3339() {
    mixpanel.answer(reply(200, "{'status':'OK'}"));

    replace(sql("SELECT 'a' AS id, timestamp_millis(1767268800000) AS at"), TABLE_ID)
        .save("lookup_tables");

    assertThat(mixpanel.requests().get(0).getBodyAsString()).contains("a,2026-01-01T12:00:00Z\r\n");
  }

  @Test
  void theTokenIsRequired() {
    DataFrameWriter<Row> bare = writeWithoutToken();

    assertThatThrownBy(() -> bare.save("profiles"))
        .hasMessageContaining("'project_token' is missing");
  }

  @Test
  void theTokenIsNeverShown() {
    DataFrameWriter<Row> bare = writeWithoutToken();

    assertThatThrownBy(() -> bare.option("project_token", TOKEN + " x").save("profiles"))
        .hasMessageContaining("(hidden)")
        .hasMessageNotContaining(TOKEN);
    bare.option("project_token", TOKEN).option("dry_run", true).save("profiles");
    assertThat(String.join(" ", logs.lines())).contains("\"$set\":{\"n\":1}").doesNotContain(TOKEN);
  }

  @Test
  void aStreamOfAggregatesSetsTheirUpdates() throws Exception {
    for (int run = 0; run < 2; run++) {
      sql("SELECT 'ann' AS distinct_id").write().mode("append").parquet(folder + "/in");
      StreamingQuery query =
          spark()
              .readStream()
              .schema("distinct_id STRING")
              .parquet(folder + "/in")
              .groupBy("distinct_id")
              .count()
              .writeStream()
              .format("mixpanel")
              .options(login())
              .outputMode("update")
              .option("checkpointLocation", folder + "/checkpoint")
              .trigger(Trigger.AvailableNow())
              .start("profiles");
      query.awaitTermination();
      assertThat(query.lastProgress().sink().description()).isEqualTo("mixpanel");
    }

    assertThat(records(mixpanel))
        .map(record -> record.at("/$set/count").asInt())
        .containsExactly(1, 2);
  }

  @Test
  void aLookupTableIsReplacedInOneRequest() {
    mixpanel.answer(
        reply(
            200,
            "{'code':200,'status':'OK','results':[{'id':'%s','name':'Songs'}]}"
                .formatted(TABLE_ID)));
    Dataset<Row> songs =
        spark()
            .sql(
                "SELECT * FROM VALUES ('007', 'a,\"b\"', array('x'), 1E7), ('s2', NULL, NULL, 0.5) t(id, title, tags, plays)");

    replace(songs, "Songs").save("lookup_tables");
    replace(songs, TABLE_ID).save("lookup_tables");

    assertThat(mixpanel.requests())
        .map(request -> request.getMethod().getName())
        .containsExactly("GET", "PUT", "PUT");
    assertThat(mixpanel.requests().get(1).getUrl())
        .isEqualTo("/lookup-tables/" + TABLE_ID + "?project_id=" + mixpanel.project());
    assertThat(mixpanel.requests().get(1).getBodyAsString())
        .isEqualTo(
            "id,title,tags,plays\r\n007,\"a,\"\"b\"\"\",\"[\"\"x\"\"]\",10000000\r\ns2,,,0.5\r\n");
    assertThat(mixpanel.read().load("lookup_tables").collectAsList())
        .containsExactly(RowFactory.create(TABLE_ID, "Songs"));
    assertThatThrownBy(() -> replace(songs, "Films").save("lookup_tables"))
        .hasMessageContainingAll("'Films'", "[Songs]");
  }

  @Test
  void aBadLookupTableIsRefusedWhole() {
    Dataset<Row> good = sql("SELECT 'a' AS id, 1 AS n");

    assertThatThrownBy(() -> replace(good, TABLE_ID).mode("append").save("lookup_tables"))
        .hasMessageContaining(".mode(\"overwrite\")");
    assertThatThrownBy(() -> replace(good.union(good), TABLE_ID).save("lookup_tables"))
        .hasMessageContaining("'a' twice");
    assertThatThrownBy(() -> replace(sql("SELECT 0 AS id, 1 AS n"), TABLE_ID).save("lookup_tables"))
        .hasMessageContaining("key that is '0'");
    assertThatThrownBy(() -> replace(good.limit(0), TABLE_ID).save("lookup_tables"))
        .hasMessageContaining("would empty");
    assertThatThrownBy(() -> replace(good.select("id"), TABLE_ID).save("lookup_tables"))
        .hasMessageContaining("at least one more");
    assertThatThrownBy(
            () -> replace(sql("SELECT 'a' AS id, map(1, 1) AS m"), TABLE_ID).save("lookup_tables"))
        .hasMessageContaining("no objects");
    replace(good, TABLE_ID).option("dry_run", true).save("lookup_tables");
    assertThat(mixpanel.requests()).isEmpty();

    mixpanel.answer(
        reply(
            400,
            "{'error':'failed validation','failed_records':[{'index':2,'message':'bad list'}]}"));
    assertThatThrownBy(() -> replace(good, TABLE_ID).save("lookup_tables"))
        .hasMessageContainingAll("failed validation", "Row 2: 'bad list'");
  }

  private DataFrameWriter<Row> replace(Dataset<Row> rows, String table) {
    return rows.write()
        .format("mixpanel")
        .options(mixpanel.connection())
        .option("lookup_table", table)
        .mode("overwrite");
  }

  private DataFrameWriter<Row> write(String query) {
    return sql(query).write().format("mixpanel").options(login()).mode("append");
  }

  private Map<String, String> login() {
    return Map.of("base_url", mixpanel.url(), "project_id", "7", "project_token", TOKEN);
  }

  private DataFrameWriter<Row> writeWithoutToken() {
    return sql("SELECT 'ann' AS distinct_id, 1 AS n")
        .write()
        .format("mixpanel")
        .options(mixpanel.connection())
        .mode("append");
  }
}
