package io.github.sparkmixpanel.spark.write.mixpanel;

import static io.github.sparkmixpanel.spark.write.mixpanel.Ingestion.json;
import static io.github.sparkmixpanel.spark.write.mixpanel.Ingestion.records;
import static io.github.sparkmixpanel.spark.write.mixpanel.Ingestion.sql;
import static io.github.sparkmixpanel.testing.Sparks.column;
import static io.github.sparkmixpanel.testing.Sparks.failureOf;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.client.http.ApiFamily;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.testing.Logs;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Sparks;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.streaming.DataStreamWriter;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a write of events sends, and what it refuses before it does. */
class WriteEventsTest {
  private static final String BUY =
      "SELECT 'Buy' AS event_name, TIMESTAMP '2026-01-01 12:00:00.123999' AS event_time, 'ann' AS distinct_id";

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final Logs logs = new Logs();
  @TempDir Path folder;

  @BeforeEach
  void acceptAll() {
    mixpanel.answer(Ingestion::accept);
  }

  @Test
  void everyColumnBecomesAPropertyWithAllItsDigits() {
    write(
            sql(
                BUY
                    + """
        , 'i-1' AS insert_id, '{"big":12345678901234567890.10,"plan":"old","gone":null,"time":5,"$import":true,"mp_processing_time_ms":1}' AS properties,
        'pro' AS plan, 9007199254740993 AS count, 0.1F AS ratio, 1.50BD AS price, string(NULL) AS big, DATE '2026-01-05' AS due, TIMESTAMP '2026-01-05 10:00:00' AS at,
        array(named_struct('sku', 'a', 'tags', array(1, NULL))) AS cart, map(7, true) AS flags"""))
        .save();

    assertThat(records(mixpanel))
        .singleElement()
        .hasToString(
            json("""
        {'event':'Buy','properties':{'big':12345678901234567890.10,'plan':'pro','gone':null,'time':1767268800123,'count':9007199254740993,'ratio':0.1,'price':1.50,
        'due':'2026-01-05','at':'2026-01-05T10:00:00','cart':[{'sku':'a','tags':[1,null]}],'flags':{'7':true},'distinct_id':'ann','ip':0,'$insert_id':'i-1'}}""")
                .toString());
    assertThat(mixpanel.requests().get(0).getUrl())
        .isEqualTo("/import?strict=1&project_id=" + mixpanel.project());
    assertThat(mixpanel.requests().get(0).getHeader("Content-Encoding")).isEqualTo("gzip");
  }

  @Test
  void timesDoNotDependOnTheSessionsZone() {
    Sparks.withSettings(
        Map.of("spark.sql.session.timeZone", "Asia/Tokyo"), () -> write(sql(BUY)).save("events"));

    assertThat(records(mixpanel).get(0).at("/properties/time").asLong())
        .isEqualTo(1767268800123L - 9 * 3_600_000);
  }

  @Test
  void aRowsOwnAddressIsSent() {
    write(sql(BUY + ", named_struct('ip', '10.0.0.1') AS properties")).save();

    assertThat(records(mixpanel).get(0).at("/properties/ip").asString()).isEqualTo("10.0.0.1");
  }

  /** The two literal hashes must never change: a rerun under a later release has to repeat them. */
  @Test
  void anInsertIdFollowsTheReleasedRecipe() {
    write(
            sql(
                BUY
                    + """
        , id AS insert_id, properties FROM VALUES ('a:b', '{}'), ('a_b', '{}'), (repeat('x', 37), '{}'), (repeat('x', 38), '{}'),
        (NULL, '{"a":1,"b":2}'), ('null', '{"b":2,"a":1}'), ('', '{"a":1,"b":3}'), (NULL, '{"$insert_id":"own"}') t(id, properties)"""))
        .option("max_workers", 1)
        .save();

    List<String> ids =
        Lists.map(records(mixpanel), record -> record.at("/properties/$insert_id").asString());
    assertThat(ids).allMatch(id -> id.matches("[a-z0-9]{3,32}")).endsWith("own");
    assertThat(Set.copyOf(ids)).hasSize(7);
    assertThat(List.of(ids.get(0), ids.get(4), ids.get(5)))
        .containsExactly(
            "6783a31eabf68ccc0660f935c0826282",
            "bcdced0b5246cc62f4ec4cd616817c2a",
            "bcdced0b5246cc62f4ec4cd616817c2a");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "distinct_id | 'null'                               | placeholder",
        "distinct_id | 0                                    | placeholder",
        "distinct_id | string(NULL)                         | give an empty one",
        "distinct_id | repeat('é', 128)                     | longer than 255 bytes",
        "event_name  | ''                                   | event_name is empty",
        "event_time  | timestamp(NULL)                      | event_time is null",
        "event_time  | timestamp_millis(1767268800)         | 1970-01-21",
        "event_time  | now() + INTERVAL 2 HOURS             | an hour from now",
        "properties  | '[1]'                                | not a JSON object",
        "properties  | map('$ignore', true)                 | '$ignore' is reserved",
        "properties  | map_from_arrays(sequence(1, 251), sequence(1, 251)) | 255 properties",
        "score       | double('NaN')                        | 'score' is NaN",
        "note        | string(X'FF')                        | not valid UTF-8",
        "tags        | sequence(1, 255)                     | 255 items",
        "tags        | array_repeat(repeat('x', 200), 50)   | larger than 8 KB",
        "deep        | array(array(array(array(1))))        | more than 3 levels",
        "text        | repeat('x', 1000000)                 | 1 MB"
      })
  void aRowThatMixpanelWouldRefuseOrMisplaceFailsTheJob(
      String column, String value, String reason) {
    assertThat(failureOf(() -> write(sql(BUY).withColumn(column, functions.expr(value))).save()))
        .hasMessageContainingAll(reason, "nothing was sent");
    assertThat(mixpanel.requests()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "event_time  | 1767268800                    | make it TIMESTAMP",
        "event_time  | TIMESTAMP_NTZ '2026-01-01'    | make it TIMESTAMP",
        "distinct_id | 1.5D                          | STRING or a whole number",
        "properties  | array('a')                    | JSON text, a map",
        "photo       | array(X'00')                  | photo holds the type BINARY",
        "time        | 5                             | Mixpanel reserves",
        "token       | 'a'                           | Mixpanel reserves"
      })
  void aBadColumnFailsBeforeAnyRowIsRead(String column, String value, String fix) {
    assertThatThrownBy(
            () -> write(sql(BUY).withColumn(column, functions.expr(value)).limit(0)).save())
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(fix);
  }

  @Test
  void theWriteItselfMustNameTheProject() {
    Map<String, String> settings = new HashMap<>();
    mixpanel
        .connection()
        .forEach((name, value) -> settings.put(Options.SESSION_PREFIX + name, value));
    settings.put(Options.SESSION_PREFIX + "resource", "profiles");
    Sparks.withSettings(
        settings,
        () -> {
          assertThatThrownBy(() -> sql(BUY).write().format("mixpanel").mode("append").save())
              .hasMessageContaining("must name its project itself");
          assertThat(mixpanel.requests()).isEmpty();
          sql(BUY).write().format("mixpanel").option("project_id", 77).mode("append").save();
        });

    assertThat(mixpanel.parameters("project_id")).containsExactly("77");
  }

  @Test
  void theModeMustBeAppend() {
    assertThatThrownBy(() -> write(sql(BUY)).mode("overwrite").save())
        .hasMessageContainingAll("cannot be replaced", ".mode(\"append\")");
    assertThatThrownBy(() -> write(sql(BUY)).mode("errorifexists").save())
        .hasMessageContainingAll("Spark's default", ".mode(\"append\")");
    assertThatThrownBy(() -> write(sql(BUY)).mode("ignore").save())
        .hasMessageContaining(".mode(\"append\")");
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void aMistakeIsNamedBeforeAnyRequest() {
    assertThatThrownBy(() -> write(sql(BUY)).option("dryrum", true).save())
        .hasMessageContaining("Did you mean 'dry_run'");
    assertThatThrownBy(() -> write(sql(BUY)).save("cohorts"))
        .hasMessageContaining("only events, profiles and lookup_tables");
    assertThatThrownBy(() -> write(sql(BUY).drop("distinct_id")).save())
        .hasMessageContaining("no column distinct_id");
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void aSessionCanNeitherPickTheProjectBySecretNorSeemToSetADryRun() {
    DataFrameWriter<Row> bare =
        sql(BUY)
            .write()
            .format("mixpanel")
            .option("base_url", mixpanel.url())
            .option("project_id", 77)
            .mode("append");

    Sparks.withSettings(
        Map.of(Options.SESSION_PREFIX + "api_secret", "of-another"),
        () -> assertThatThrownBy(bare::save).hasMessageContaining("picks its own project"));
    Sparks.withSettings(
        Map.of(Options.SESSION_PREFIX + "dry_run", "true"),
        () -> assertThatThrownBy(() -> write(sql(BUY)).save()).hasMessageContaining("dry_run"));
    assertThat(mixpanel.requests()).isEmpty();

    bare.option("project_token", "t").save();
    assertThat(mixpanel.requests().get(0).getHeader("Authorization")).isEqualTo("Basic dDo=");
    assertThat(mixpanel.requests().get(0).getUrl()).isEqualTo("/import?strict=1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "dry.run",
        "_dryrum",
        "write.dry_run",
        "mixpanel.region",
        "spark.datasource.mixpanel.dry_run"
      })
  void aUsersKeyIsNotTakenForAPlatforms(String key) {
    assertThatThrownBy(() -> write(sql(BUY)).option(key, true).save())
        .hasMessageContaining("Unknown option '" + key + "'");
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void aNullFieldOfAStructOfPropertiesIsLeftOutAsANullColumnIs() {
    write(sql(BUY + ", named_struct('a', 1, '$user_id', string(NULL)) AS properties"))
        .option("fs.s3a.endpoint.region", "of-a-platform")
        .save();

    assertThat(records(mixpanel).get(0).get("properties").propertyNames())
        .containsExactly("a", "time", "distinct_id", "ip", "$insert_id");
  }

  /** A plan sends nothing. */
  @ParameterizedTest
  @CsvSource({
    "us, project_token, api.mixpanel.com",
    "eu, project_token, api-eu.mixpanel.com",
    "in, oauth_token,   api-in.mixpanel.com"
  })
  void eachRegionHasItsOwnHost(String region, String login, String host) {
    RawOptions raw =
        new RawOptions(Map.of("project_id", "7", "region", region, login, "t"), Map.of());

    WritePlan plan = WritePlan.of(raw, SessionResolver.system(), spark());

    assertThat(plan.connection())
        .extracting(connection -> connection.url(ApiFamily.INGEST))
        .isEqualTo("https://" + host);
  }

  @Test
  void aDryRunChecksEveryRowAndSendsNothing() {
    Dataset<Row> rows =
        sql(
            BUY
                + ", if(id % 1000 = 0, double('NaN'), id) AS n, repeat('x', 256) AS note FROM range(3000)");
    DataFrameWriter<Row> dry =
        rows.write()
            .format("mixpanel")
            .option("project_id", 7)
            .option("base_url", mixpanel.url())
            .option("dry_run", true)
            .mode("append");

    assertThat(failureOf(dry::save))
        .hasMessageContainingAll("Rows refused: 3.", "nothing was sent");
    dry.option("rejected_rows", "skip").save();

    assertThat(logs.lines())
        .anyMatch(
            line ->
                line.matches(
                    "Dry run of events to project 7 .region us.. Rows to send: 2997; bytes: \\d+; requests: 2. The first: .*\"n\":1.0.*"));
    assertThat(logs.lines()).contains("Strings that Mixpanel cuts to 255 bytes: 2997.");
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void aStreamSendsEachRowOnceAcrossRestarts() throws Exception {
    streamInThreeRuns();

    assertThat(records(mixpanel))
        .map(record -> record.at("/properties/distinct_id").asString())
        .containsExactly("ann", "bob");
  }

  @Test
  void aStreamKeepsItsRefusedRows() throws Exception {
    streamInThreeRuns();

    assertThat(
            Sparks.<String>column(
                spark().read().json(folder + "/rejected").select("row.distinct_id"), "distinct_id"))
        .containsExactly("null");
  }

  @Test
  void aStreamsBadOptionFailsAtItsStart() throws Exception {
    sql(BUY).write().parquet(folder + "/in");

    assertThatThrownBy(() -> stream().option("dry_run", true).start())
        .hasMessageContaining("checkpoint would pass rows");
    assertThatThrownBy(() -> stream().option("max_workers", 0).start())
        .hasMessageContaining("max_workers");
  }

  private DataStreamWriter<Row> stream() {
    return spark()
        .readStream()
        .schema(sql(BUY).schema())
        .parquet(folder + "/in")
        .writeStream()
        .format("mixpanel")
        .options(mixpanel.connection())
        .option("checkpointLocation", folder + "/checkpoint")
        .trigger(Trigger.AvailableNow());
  }

  private DataFrameWriter<Row> write(Dataset<Row> rows) {
    return rows.write().format("mixpanel").options(mixpanel.connection()).mode("append");
  }

  /** The row of the second run is refused. */
  private void streamInThreeRuns() throws Exception {
    for (String user : List.of("ann", "null", "bob")) {
      sql(BUY)
          .withColumn("distinct_id", functions.lit(user))
          .write()
          .mode("append")
          .parquet(folder + "/in");
      stream()
          .option("rejected_rows", "skip")
          .option("rejected_path", folder + "/rejected")
          .start()
          .awaitTermination();
    }
  }
}
