package io.github.sparkmixpanel.spark.read.column;

import static io.github.sparkmixpanel.testing.Exports.reply;
import static io.github.sparkmixpanel.testing.Exports.withProperties;
import static io.github.sparkmixpanel.testing.Sparks.column;
import static io.github.sparkmixpanel.testing.Sparks.failureOf;
import static io.github.sparkmixpanel.testing.Sparks.metric;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.testing.MockMixpanel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TypedColumnsTest {
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
          """
          STRING        | [1, {'w':2}]                  | [1, {"w":2}]               | 0
          STRING        | 1.50                          | 1.50                       | 0
          BOOLEAN       | 'true'                        | true                       | 0
          BOOLEAN       | 1                             |                            | 1
          TINYINT       | -128                          | -128                       | 0
          TINYINT       | 128                           |                            | 1
          SMALLINT      | '4'                           | 4                          | 0
          INT           | 4e2                           | 400                        | 0
          BIGINT        | 9007199254740993001           | 9007199254740993001        | 0
          BIGINT        | 9223372036854775808           |                            | 1
          BIGINT        | 3.5                           |                            | 1
          BIGINT        | 1e999999999                   |                            | 1
          BIGINT        | null                          |                            | 0
          FLOAT         | 1e39                          |                            | 1
          DOUBLE        | '4'                           | 4.0                        | 0
          DOUBLE        | '17.4.1'                      |                            | 1
          DOUBLE        | 'NaN'                         |                            | 1
          DECIMAL(5,2)  | 123.4                         | 123.40                     | 0
          DECIMAL(2,2)  | 0                             | 0.00                       | 0
          DECIMAL(5,2)  | 1.234                         |                            | 1
          DECIMAL(5,2)  | 1234                          |                            | 1
          BINARY        | 'aGk='                        | hi                         | 0
          DATE          | '2026-01-05T23:00:00-08:00'   | 2026-01-05                 | 0
          DATE          | '2026-02-30'                  |                            | 1
          TIMESTAMP     | '2026-01-05T10:00:00.000001Z' | 2026-01-05 10:00:00.000001 | 0
          TIMESTAMP     | 1767268800                    | 2026-01-01 12:00:00        | 0
          TIMESTAMP     | 'unknown'                     |                            | 1
          TIMESTAMP_NTZ | '2026-01-05 10:00+02:00'      | 2026-01-05 10:00:00        | 0
          ARRAY<INT>    | [1,'2','x',null]              | [1, 2, null, null]         | 1
          ARRAY<INT>    | 1                             |                            | 1
          MAP<STRING,INT>             | {'a':1,'a':2,'b':[]}  | {a -> 2, b -> null}  | 1
          STRUCT<a:INT,b:ARRAY<DATE>> | {'A':5,'b':['2026-01-05']} | {null, [2026-01-05]} | 0
          """)
  void theCoercionTable(String type, String value, String expected, int mismatches)
      throws IOException {
    Dataset<Row> frame =
        read("'v':" + value).option("columns", "v " + type).load().selectExpr("string(v) AS v");

    assertThat(column(frame, "v")).containsExactly(expected);
    assertThat(metric(frame, "mismatchedValues")).isEqualTo(mismatches);
  }

  @Test
  void aMismatchCanFailTheRead() throws IOException {
    Dataset<Row> frame =
        read("'size':'large'")
            .option("columns", "size INT")
            .option("mismatched_values", "fail")
            .load();

    assertThat(failureOf(frame::collect)).hasMessageContainingAll("\"large\"", "INT", "`size`");
  }

  @Test
  void everyOddNameGetsAColumnOfItsOwn() throws IOException {
    Dataset<Row> frame =
        read(
                "'plantier':'b','$city':'X','city':'Y','a.b':1,'Wait (s)':2,'event':'z'",
                "'planTier':'a','Event_Name':'mine','plantier_2':'c','':0")
            .option("infer_schema", true)
            .load();

    assertThat(List.of(frame.columns()).subList(6, 16))
        .containsExactly(
            "_2",
            "$city",
            "Event_Name_2",
            "Wait (s)",
            "a.b",
            "city",
            "event",
            "planTier",
            "plantier_3",
            "plantier_2");
    assertThat(frame.schema().apply("plantier_3").metadata().getString("mixpanel.property"))
        .isEqualTo("plantier");
    assertThat(
            frame
                .select("event_name", "Event_Name_2", "planTier", "plantier_3", "`a.b`")
                .collectAsList())
        .containsExactly(
            RowFactory.create("Buy", null, null, "b", 1L),
            RowFactory.create("Buy", "mine", "a", null, null));
    assertThat(
            read("'plantier':'again'")
                .schema(frame.schema())
                .load()
                .first()
                .<String>getAs("plantier_3"))
        .isEqualTo("again");
  }

  @Test
  void inferenceWidensDriftingTypesInAnyOrder() throws IOException {
    List<String> rows =
        new ArrayList<>(
            List.of(
                "'a':3,'b':3,'c':[],'d':{'x':1},'e':null,'f':true,'g':1,'h':9007199254740993001",
                "'a':3.5,'b':'large','c':[1],'d':{'X':'y'},'g':99999999999999999999,'h':0.5",
                "'b':[1,{'w':2}],'c':[2.5]"));
    StructType forwards =
        read(rows.toArray(String[]::new)).option("infer_schema", true).load().schema();
    Collections.reverse(rows);

    assertThat(forwards.catalogString())
        .endsWith(
            "a:double,b:string,c:array<double>,d:struct<X:string,x_2:bigint>,e:string,f:boolean,g:string,h:string>");
    assertThat(
            read(rows.toArray(String[]::new)).option("infer_schema", true).load().schema().json())
        .isEqualTo(forwards.json());
  }

  @Test
  void inferenceCostsOneSmallRequest() {
    mixpanel.answer(reply(withProperties("{'time':1767268800,'a':1,'b':2}")));
    mixpanel
        .readDay()
        .options(Map.of("from_date", "2024-01-01", "infer_schema", "true", "sample_size", "50"))
        .load();

    assertThat(mixpanel.parameters("limit")).containsExactly("50");
    assertThat(mixpanel.parameters("from_date")).containsExactly("2025-09-24");
  }

  @Test
  void aDeclaredTypeWinsOverInference() {
    mixpanel.answer(reply(withProperties("{'time':1767268800,'a':1,'b':2}")));
    Dataset<Row> frame =
        mixpanel.readDay().option("infer_schema", true).option("columns", "b STRING").load();

    assertThat(frame.schema().catalogString()).endsWith("b:string,a:bigint>");
  }

  @Test
  void aSchemaKeepsItsOwnOrder() throws IOException {
    Dataset<Row> frame =
        read("'plan':'pro','s':{'x':1,'y':2}")
            .schema("plan STRING, event_name STRING, s STRUCT<x:INT,y:INT>, time BIGINT")
            .load();

    assertThat(frame.collectAsList())
        .containsExactly(RowFactory.create("pro", "Buy", RowFactory.create(1, 2), 1767268800L));
  }

  @Test
  void oneFieldOfAStructIsSelectedByAnother() throws IOException {
    Dataset<Row> frame =
        read("'s':{'x':1,'y':2}").schema("event_name STRING, s STRUCT<x:INT,y:INT>").load();

    assertThat(column(frame.where("s.x = 1").select("s.y"), "y")).containsExactly(2);
  }

  @Test
  void propertiesCanBeAMap() throws IOException {
    Row row = read("'a':[1],'b':null,'c':'é'").option("properties_type", "map").load().first();

    assertThat(row.<String, String>getJavaMap(5))
        .containsOnly(
            entry("time", "1767268800"), entry("a", "[1]"), entry("b", null), entry("c", "é"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "columns | plan, amount | name and a type",
        "columns | $city STRING | backticks",
        "columns | m MAP<INT,INT> | use STRING",
        "properties_type | variant | Spark 4"
      })
  void badDeclarationsFailAtLoad(String option, String value, String fix) {
    assertThatThrownBy(() -> mixpanel.readDay().option(option, value).load())
        .isInstanceOf(ConfigException.class)
        .hasMessageContainingAll(option, value, fix);
  }

  @Test
  void aCoreColumnKeepsItsType() {
    assertThatThrownBy(() -> mixpanel.readDay().schema("event_time STRING").load())
        .hasMessageContainingAll("event_time", "TIMESTAMP");
  }

  private DataFrameReader read(String... members) throws IOException {
    String[] properties =
        Arrays.stream(members).map(m -> "{'time':1767268800," + m + "}").toArray(String[]::new);
    Path file =
        Files.writeString(
            Files.createTempFile(folder, "export", ".json"), withProperties(properties));
    return spark().read().format("mixpanel").option("files", file.toString());
  }

  @Test
  void aMapHasTheSameEntriesWhicheverWayItIsBuilt() {
    String many =
        IntStream.range(0, 130)
            .mapToObj(i -> "'k" + i + "':" + (i % 3 == 0 ? null : "'" + "é".repeat(i) + "'"))
            .collect(joining(","));
    String members = "'time':1,'':'','q':'a\\'b\\u00e9', 'o' : {'x':[1, 2]}," + many;
    // A repeated name takes the slow way.
    mixpanel.answer(
        reply(withProperties("{" + members + "}", "{" + members + ",'time':1}", "{'time':2}")));

    List<Row> rows =
        mixpanel
            .readDay()
            .option("properties_type", "map")
            .load()
            .select("properties")
            .collectAsList();

    assertThat(rows.get(0).<String, String>getJavaMap(0))
        .hasSize(134)
        .containsEntry("q", "a\"bé")
        .containsEntry("o", "{\"x\":[1, 2]}")
        .containsEntry("k129", null)
        .isEqualTo(rows.get(1).getJavaMap(0));
    assertThat(rows.get(2).getJavaMap(0)).isEqualTo(Map.of("time", "2"));
  }
}
