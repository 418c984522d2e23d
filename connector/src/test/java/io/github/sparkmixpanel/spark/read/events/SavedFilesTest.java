package io.github.sparkmixpanel.spark.read.events;

import static io.github.sparkmixpanel.testing.Exports.bytes;
import static io.github.sparkmixpanel.testing.Exports.dropLast;
import static io.github.sparkmixpanel.testing.Exports.event;
import static io.github.sparkmixpanel.testing.Exports.events;
import static io.github.sparkmixpanel.testing.Exports.gzip;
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

import io.github.sparkmixpanel.support.json.Json;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SavedFilesTest {
  private static final String LINES =
      withProperties(
          "{'time':1767268800,'$insert_id':'a','note':'é😀 ]}\\''}",
          "{'time':1767355200,'n':1.50}");

  @TempDir Path folder;

  static Stream<Arguments> forms() {
    String array = "[" + LINES.strip().replace("\n", ",") + "]";
    String pretty =
        LINES.lines().map(line -> Json.parse(line).toPrettyString()).collect(joining("\n"));
    return Stream.of(
        arguments("gzip", gzip(LINES)),
        arguments("milliseconds", bytes(LINES.replace("00,", "00000,"))),
        arguments("BOM, CRLF, blanks", bytes("\uFEFF\r\n" + LINES.replace("\n", "\r\n \r\n"))),
        arguments("joined files", bytes("\uFEFF" + LINES.replace("\n", "\n\uFEFF"))),
        arguments("PowerShell", ("\uFEFF" + LINES.replace("\n", "\r\n")).getBytes(UTF_16LE)),
        arguments("UTF-16 big-endian", ("\uFEFF" + LINES).getBytes(UTF_16BE)),
        arguments("UTF-16 unmarked", LINES.getBytes(UTF_16LE)),
        arguments("UTF-32", ("\uFEFF" + LINES).getBytes(Charset.forName("UTF-32LE"))),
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
        dropLast(gzip(events(1)), 4),
        dropLast(("\uFEFF" + events(1)).getBytes(UTF_16LE), 1));
  }

  @ParameterizedTest
  @MethodSource("cutFiles")
  void aCutFileFailsEvenWhenBadLinesAreSkipped(byte[] content) throws IOException {
    Dataset<Row> frame = read(save("cut.json", content)).option("malformed_lines", "skip").load();

    assertThat(failureOf(frame::count)).hasMessageContainingAll("cut.json", "not a whole");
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
  void datesAndNamesAreHonoured() throws IOException {
    String file =
        save(
            "a.json",
            bytes(
                LINES
                    + event("Other", "{\"time\":1767398399}")
                    + "\n"
                    + event("Buy", "{\"time\":1767398400}")));
    DataFrameReader secondDay =
        read(file).option("from_date", "2026-01-02").option("to_date", "2026-01-02");

    assertThat(column(secondDay.load(), "event_name")).containsExactly("Buy", "Other");
    assertThat(column(secondDay.option("events", "Other").load(), "event_name"))
        .containsExactly("Other");
    assertThat(column(secondDay.option("project_timezone", "US/Pacific").load(), "event_time"))
        .containsExactly(Instant.parse("2026-01-03T07:59:59Z"));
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
