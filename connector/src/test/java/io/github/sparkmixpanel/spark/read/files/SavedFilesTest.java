package io.github.sparkmixpanel.spark.read.files;

import static io.github.sparkmixpanel.testing.Exports.bytes;
import static io.github.sparkmixpanel.testing.Exports.concat;
import static io.github.sparkmixpanel.testing.Exports.dropLast;
import static io.github.sparkmixpanel.testing.Exports.event;
import static io.github.sparkmixpanel.testing.Exports.events;
import static io.github.sparkmixpanel.testing.Exports.gzip;
import static io.github.sparkmixpanel.testing.Exports.json;
import static io.github.sparkmixpanel.testing.Exports.withProperties;
import static io.github.sparkmixpanel.testing.Sparks.column;
import static io.github.sparkmixpanel.testing.Sparks.failureOf;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.github.luben.zstd.Zstd;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.testing.Archives;
import io.github.sparkmixpanel.testing.Logs;
import io.github.sparkmixpanel.testing.Replies;
import io.github.sparkmixpanel.testing.Sparks;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SavedFilesTest {
  private static final String LINES =
      withProperties(
          "{'time':1767268800,'$insert_id':'a','note':'é😀 ]}\\''}",
          "{'time':1767355200,'n':1.50}");

  @RegisterExtension final Logs logs = new Logs();
  @TempDir Path folder;

  static Stream<Arguments> forms() {
    String array = "[" + LINES.strip().replace("\n", ",") + "]";
    String pretty =
        LINES.lines().map(line -> Json.parse(line).toPrettyString()).collect(joining("\n"));
    return Stream.of(
        arguments("gzip", gzip(LINES)),
        arguments("padded gzip", concat(gzip(LINES), new byte[512])),
        arguments("BigQuery", bytes(LINES.replace("1767268800", "\"2026-01-01 12:00:00 UTC\""))),
        arguments(
            "Snowflake",
            bytes(
                LINES
                    .replace("1767268800", "\"2026-01-01 12:00:00.000 Z\"")
                    .replace("1767355200", "\"2026-01-02 04:00:00.000 -0800\""))),
        arguments("milliseconds", bytes(LINES.replace("00,", "00000,"))),
        arguments("BOM, CRLF, blanks", bytes("\uFEFF\r\n" + LINES.replace("\n", "\r\n \r\n"))),
        arguments("joined files", bytes("\uFEFF" + LINES.replace("\n", "\n\uFEFF"))),
        arguments("PowerShell", ("\uFEFF" + LINES.replace("\n", "\r\n")).getBytes(UTF_16LE)),
        arguments("UTF-16 big-endian", ("\uFEFF" + LINES).getBytes(UTF_16BE)),
        arguments("UTF-16 unmarked", LINES.getBytes(UTF_16LE)),
        arguments("UTF-32", ("\uFEFF" + LINES).getBytes(Charset.forName("UTF-32LE"))),
        arguments("CR", bytes(LINES.replace("\n", "\r"))),
        arguments("cat", bytes(LINES.replace("\n", "\uFEFF ").strip())),
        arguments("loosely pretty", bytes(LINES.replace(",\"properties", ",\n  \"properties"))),
        arguments(
            "bzip2",
            concat(Archives.bzip2(LINES.substring(0, 9)), Archives.bzip2(LINES.substring(9)))),
        arguments("zstd", Zstd.compress(bytes(LINES))),
        arguments(
            "zip",
            Archives.zip(
                Map.of(
                    "days/", new byte[0],
                    "days/1.json.gz", gzip(LINES.lines().toList().get(0)),
                    "days/2.json", bytes(LINES.lines().toList().get(1)),
                    "days/.DS_Store", bytes("Bud1"),
                    "__MACOSX/days/._2.json", bytes("Mac OS X")))),
        arguments("array", bytes(array)),
        arguments("pretty array", gzip("\uFEFF" + Json.parse(array).toPrettyString() + "\n")),
        arguments("pretty objects", bytes(pretty)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("forms")
  void everyFormGivesTheSameRows(String form, byte[] content) throws IOException {
    List<Row> expected =
        read(save("plain.jsonl", bytes(LINES))).load().drop("properties").collectAsList();

    assertThat(read(save("saved", content)).load().drop("properties").collectAsList())
        .hasSize(2)
        .isEqualTo(expected);
  }

  static Stream<byte[]> cutFiles() {
    return Stream.of(
        bytes(events(1) + "terminated early\n"),
        bytes(events(1) + "{\"event\":"),
        bytes("[" + event(1)),
        bytes("[" + event(1) + ","),
        bytes("terminated early"),
        bytes(event(1) + "{\"event\":"),
        bytes(event(1) + "{event:1}" + event(2)),
        bytes(events(1) + "{\"event\":\"a\nb"),
        bytes(events(1) + "{\"event\":\"Main Street\n12"),
        bytes(events(1) + "{\"event\":\"a\",\n\"properties\""),
        bytes(events(1) + "{\"error\":\"timeout\"}"),
        dropLast(Archives.bzip2(events(1)), 3),
        dropLast(Zstd.compress(bytes(events(1))), 3),
        dropLast(Archives.zip(Map.of("a.json", bytes(events(1)))), 30),
        dropLast(gzip(events(1)), 4),
        concat(concat(gzip(events(1)), new byte[9]), gzip(events(2))),
        dropLast(("\uFEFF" + events(1)).getBytes(UTF_16LE), 1));
  }

  @ParameterizedTest
  @MethodSource("cutFiles")
  void aCutFileFailsEvenWhenBadLinesAreSkipped(byte[] content) throws IOException {
    Dataset<Row> frame = read(save("cut.json", content)).option("malformed_lines", "skip").load();

    assertThat(failureOf(frame::count)).hasMessageContainingAll("cut.json", "not a whole");
  }

  static Stream<Arguments> otherFiles() {
    return Stream.of(
        arguments(bytes("event,time\nBuy,1\n"), "is CSV: read it with spark.read.csv"),
        arguments("\uFEFFevent;time\r\n".getBytes(UTF_16LE), "is CSV"),
        arguments(bytes("PAR1\u0015\u0000"), "spark.read.parquet"),
        arguments(gzip("\n<!DOCTYPE html>\n<script>\n{\"a\":1}"), "is an HTML page"),
        arguments(bytes("Notes on this export"), "is not JSON"),
        arguments(Archives.zip(Map.of("[Content_Types].xml", bytes("<a/>"))), "Office document"),
        arguments(Archives.zip(Map.of(".out/a.json", bytes(events(1)))), "only hidden ones"),
        arguments(
            concat(
                Archives.zip(Map.of("a", bytes(events(1)))),
                Archives.zip(Map.of("b", bytes(events(2))))),
            "several zip archives"),
        arguments(bytes("\0".repeat(8) + "DUCK@\0\0\0"), "a DuckDB file"),
        arguments(bytes("\0".repeat(257) + "ustar  \0"), "a tar archive"),
        arguments(
            bytes("{\"time\":1,\"distinct_id\":\"u\",\"properties\":{}}"), "needs an \"event\""),
        arguments(gzip(gzip(gzip(gzip(events(1))))), "more than 3 times"),
        arguments(bytes("{\"mp_event_name\":\"Buy\",\"time\":1}\n"), "schematized pipeline"),
        arguments(bytes("[{\"$distinct_id\":\"u\"}]"), "load(\"profiles\")"),
        arguments(
            bytes("{\"distinct_id\":\"d\",\"resolved_distinct_id\":\"u\"}"),
            "load(\"identities\")"),
        arguments(bytes("{\"a\":1}\n{\"a\":2}\n"), "line 1: it has neither"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("otherFiles")
  void anotherKindOfFileIsNamedForWhatItIs(byte[] content, String name) throws IOException {
    String file = save("export.json", content);

    for (String mode : List.of("fail", "skip")) {
      assertThat(failureOf(read(file).option("malformed_lines", mode).load()::count))
          .hasMessageContainingAll("export.json", name)
          .hasMessageNotContaining("cut off");
    }
  }

  @Test
  void pythonsNumbersAndRawLineBreaksBecomeJson() throws IOException {
    String odd =
        event(
            "Buy",
            "{\"time\": 1, \"$insert_id\": NaN, \"a\": [NaN, -Infinity], \"NaN\": \"up\r\n\ndown é\"}");
    save("lines.json", bytes(odd + "\nbroken\n" + odd + odd));
    save("array.json", bytes("[" + odd + "]"));

    Dataset<Row> events = read(folder.toString()).option("malformed_lines", "skip").load();

    assertThat(Sparks.<String>column(events, "properties"))
        .hasSize(4)
        .map(Json::parse)
        .containsOnly(
            Replies.json(
                "{'time':1,'$insert_id':null,'a':['NaN','-Infinity'],'NaN':'up\\r\\n\\ndown é'}"));
    assertThat(logs.lines())
        .singleElement()
        .asString()
        .contains("lines.json", "1 skipped, the first at line 4");
  }

  @Test
  void aPipelinesEventsAreThoseOfTheRawExport() throws IOException {
    save(
        "raw/a.json",
        bytes(
            withProperties(
                "{'time':1741046400,'distinct_id':'u1','$insert_id':'i1','$device_id':'d1','$user_id':'u1','n':1.50}",
                "{'time':1741046401,'distinct_id':'u1','$device_id':'d1'}")));
    String lines =
        json(
            """
            {'event_name':'Buy','time':1741046400,'distinct_id':'u1','insert_id':'i1','device_id':'d1','user_id':'u1','properties':{'n':1.50}}
            {'properties':{'time':1741046401},'event_name':'Buy','time':1741046401,'distinct_id':'u1','insert_id':null,'device_id':'d1'}
            """);
    String file = save("7/mp_master_event/2025/03/03/part.json.gz", gzip(lines));
    save("7/mp_master_event/2025/03/02/part.json.gz", bytes("never opened"));
    save("7/2025/03/06/full_day/export.json.gz", bytes("never opened"));
    save("7/downloads/2026/01/01/empty.json", new byte[0]);

    Dataset<Row> events =
        read(folder + "/7")
            .load()
            .where("event_time >= '2025-03-04' AND event_time < '2025-03-05'");

    assertThat(events.collectAsList()).isEqualTo(read(folder + "/raw").load().collectAsList());
    assertThat(Sparks.plan(events)).contains("files: 2 of 4");
    assertThat(column(events.select("source_file"), "source_file")).containsExactly(file, file);
    assertThat(column(read(file).option("project_timezone", "US/Pacific").load(), "event_time"))
        .startsWith(Instant.ofEpochSecond(1_741_046_400));
  }

  @ParameterizedTest
  @ValueSource(strings = {"snappy", "lz4", "deflate"})
  void whatSparkPacksIsRead(String codec) throws IOException {
    spark()
        .read()
        .text(save("plain", bytes(events(IntStream.range(0, 9000).toArray()))))
        .write()
        .option("compression", codec)
        .text(folder + "/out");

    assertThat(read(folder + "/out").load().distinct().count()).isEqualTo(9000);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%s\n{\"event\":\"a\",\"properties\":{time:1,}}",
        "[%s,{\"event\":\"a\",\"properties\":{time:1}}]"
      })
  void aWholeLastRecordThatIsBadIsOnlyMalformed(String layout) throws IOException {
    DataFrameReader file = read(save("a.json", bytes(layout.formatted(event(1)))));

    assertThat(failureOf(file.load()::count)).hasMessageContaining("is malformed");
    assertThat(file.option("malformed_lines", "skip").load().count()).isEqualTo(1);
  }

  @Test
  void aValueThatDoesNotFitIsWarnedOfOnceForEachColumn() throws IOException {
    for (int i = 0; i < 4; i++) {
      save(
          i + ".json",
          bytes(
              withProperties(
                      "{'time':1,'at':'04.03.2025','n':'many','utc':'2025-03-04 10:00:00 UTC'}")
                  .repeat(2)));
    }

    read(folder.toString())
        .option("columns", "at TIMESTAMP, n INT, utc TIMESTAMP")
        .load()
        .collectAsList();

    assertThat(logs.lines())
        .map(line -> line.replaceAll(".*`(.*)`.*", "$1"))
        .containsExactlyInAnyOrder("at", "n");
    assertThat(logs.lines()).noneMatch(line -> line.contains("04.03.2025"));
  }

  @Test
  void aLastSeenThatDoesNotFitIsWarnedOf() throws IOException {
    read(save(
            "people.json",
            bytes(json("{'$distinct_id':'u','$properties':{'$last_seen':'04.03.2025'}}"))))
        .load("profiles")
        .collectAsList();

    assertThat(logs.lines()).singleElement().asString().contains("`last_seen`");
  }

  @Test
  void filesHaveNoProjectId() throws IOException {
    DataFrameReader file =
        read(save("a.json", bytes(LINES))).option("metadata_columns", "project_id");

    assertThatThrownBy(file::load).hasMessageContaining("files do not name their project");
  }

  @Test
  void smallFilesArePackedInOrder() throws IOException {
    for (int i = 100; i < 200; i++) {
      save(i + ".json.gz", gzip(events(i)));
    }

    Dataset<Row> events = read(folder.toString()).option("metadata_columns", "source_file").load();

    assertThat(events.rdd().getNumPartitions()).isBetween(8, 9);
    assertThat(Sparks.<String>column(events, "source_file"))
        .hasSize(100)
        .doesNotHaveDuplicates()
        .isSorted();
  }

  @Test
  void aLargeFileIsSplitAndEachRecordComesOnceWhereverTheCutsFall() throws IOException {
    Random random = new Random(15);
    List<String> ends = List.of("\n", "\r\n", "\r", "", "\n\n", "\n{\"event\":\"cut\n");
    StringBuilder text = new StringBuilder("{\"event\":0}\n");
    for (int i = 0; i < 40; i++) {
      text.append(event(i).replace("Buy", random.nextBoolean() ? "B\n{\\\"u\n\ny" : "é"));
      text.append(i == 39 ? "" : ends.get(random.nextInt(ends.size())));
    }
    DataFrameReader whole =
        read(save("large", bytes(text.toString()))).option("malformed_lines", "skip");
    Dataset<Row> unsplit = whole.load();
    List<Row> expected = unsplit.collectAsList();
    assertThat(expected).hasSize(40);
    String packed = save("packed", gzip(text.toString()));
    String cut = save("cut", bytes(text + "\n{\"event\""));

    for (int bytes : List.of(13, 97, 1000)) {
      Sparks.withSettings(
          Map.of("spark.sql.files.maxPartitionBytes", "" + bytes),
          () -> {
            // Few tasks, each of many splits.
            Dataset<Row> split = whole.option("max_workers", 4).load();
            assertThat(split.collectAsList()).containsExactlyInAnyOrderElementsOf(expected);
            assertThat(split.rdd().getNumPartitions()).isEqualTo(4);
            assertThat(Sparks.metric(split, "skippedLines"))
                .isEqualTo(Sparks.metric(unsplit, "skippedLines"));
          });
    }
    Sparks.withSettings(
        Map.of("spark.sql.files.maxPartitionBytes", "200"),
        () -> {
          assertThat(read(packed).option("malformed_lines", "skip").load().count()).isEqualTo(40);
          assertThat(failureOf(read(cut).option("malformed_lines", "skip").load()::count))
              .hasMessageContaining("cut off");
        });
  }

  @Test
  void foldersAndGlobsReadEachFileOnce() throws IOException {
    save("a.json", bytes(events(1)));
    save("day=2/b [1].json", bytes(events(2)));
    save("empty.json", new byte[0]);
    save("none.json", bytes("[ ]"));
    save("_SUCCESS", bytes("not an export"));

    assertThat(column(read(folder + "/{a,none}.json, " + folder).load(), "insert_id"))
        .containsExactlyInAnyOrder("i1", "i2");
    assertThat(read(folder + "/day=2/b [1].json").load().count()).isEqualTo(1);
    assertThat(read(folder.toString()).option("limit", 1).load().count()).isEqualTo(1);
  }

  @Test
  void onlyTheGivenDaysAreRead() throws IOException {
    assertThat(column(secondOfThreeDays().load(), "event_name")).containsExactly("Buy", "Other");
  }

  @Test
  void onlyTheGivenNamesAreRead() throws IOException {
    assertThat(column(secondOfThreeDays().option("events", "Other").load(), "event_name"))
        .containsExactly("Other");
  }

  @Test
  void timesAreTheProjectsWallClock() throws IOException {
    DataFrameReader pacific =
        secondOfThreeDays().option("events", "Other").option("project_timezone", "US/Pacific");

    assertThat(column(pacific.load(), "event_time"))
        .containsExactly(Instant.parse("2026-01-03T07:59:59Z"));
  }

  private DataFrameReader secondOfThreeDays() throws IOException {
    String aroundMidnight =
        event("Other", "{\"time\":1767398399}") + "\n" + event("Buy", "{\"time\":1767398400}");
    return read(save("a.json", bytes(LINES + aroundMidnight)))
        .option("from_date", "2026-01-02")
        .option("to_date", "2026-01-02");
  }

  @Test
  void aMissingFileOrAWhereFailsAtLoad() throws IOException {
    String file = save("a.json", bytes(LINES));

    assertThatThrownBy(() -> read(folder + "/*.gz").load())
        .hasMessageContainingAll("files", "no file matches");
    assertThatThrownBy(() -> read(file).option("where", "true").load())
        .hasMessageContainingAll("where", "files", "filter the DataFrame");
    assertThatThrownBy(() -> spark().read().format("mixpanel").load(file))
        .hasMessageContaining("set the option 'files'");
  }

  private String save(String name, byte[] content) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.write(file, content).toString();
  }

  private static DataFrameReader read(String files) {
    return spark().read().format("mixpanel").option("files", files);
  }
}
