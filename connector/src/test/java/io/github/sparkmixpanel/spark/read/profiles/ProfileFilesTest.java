package io.github.sparkmixpanel.spark.read.profiles;

import static io.github.sparkmixpanel.testing.Sparks.failureOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.testing.Exports;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Replies;
import io.github.sparkmixpanel.testing.Sparks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProfileFilesTest {
  private static final String ANN =
      "{'$distinct_id':'u1','$properties':{'$last_seen':'2026-01-05T10:00:00','n':1}}";
  private static final String BOB = "{'$distinct_id':2}";

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @TempDir Path folder;

  static Stream<String> shapes() {
    String page = "{'page':0,'results':[%s],'total':2}";
    return Stream.of(
        ANN + "\n" + BOB,
        "[" + ANN + ", " + BOB + "]",
        page.formatted(ANN) + "\n" + page.formatted(BOB) + page.formatted(""),
        "{\n'results': [\n" + ANN + ",\n" + BOB + "]}",
        "{'distinct_id':'u1','properties':{'$last_seen':'2026-01-05T10:00:00','n':1}}\n{'distinct_id':2,'properties':null}");
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void everyShapeGivesTheRowsOfTheApi(String content) throws IOException {
    mixpanel.answer(Replies.reply("{'results':[" + ANN + "," + BOB + "]}"));
    List<Row> expected =
        mixpanel.read().option("infer_schema", true).load("profiles").collectAsList();

    Dataset<Row> profiles = read(content).option("infer_schema", true).load("profiles");

    assertThat(profiles.collectAsList()).hasSize(2).isEqualTo(expected);
    assertThat(Sparks.column(profiles.select("source_file"), "source_file"))
        .containsOnly(folder + "/saved");
  }

  @Test
  void aLimitApplies() throws IOException {
    assertThat(read(ANN + BOB).option("limit", 1).load("profiles").count()).isOne();
  }

  @Test
  void whatOnlyMixpanelCanDoIsRefused() throws IOException {
    assertThatThrownBy(() -> read(ANN).option("cohort_id", 1).load("profiles"))
        .hasMessageContaining("only Mixpanel applies it");
  }

  @Test
  void aFileOfEventsIsRefused() throws IOException {
    assertThat(
            failureOf(
                read("{'event_name':'Buy','distinct_id':'u','properties':{}}").load("profiles")
                    ::count))
        .hasMessageContaining("load(\"events\")");
  }

  @Test
  void aPageWithOtherRecordsIsRefused() throws IOException {
    assertThat(
            failureOf(
                read("{'results':[" + ANN + ",{}]}")
                        .option("malformed_lines", "skip")
                        .load("profiles")
                    ::count))
        .hasMessageContaining("not all profiles");
  }

  @Test
  void aCutPageIsRefused() throws IOException {
    assertThat(failureOf(read("{'results':[" + ANN).load("profiles")::count))
        .hasMessageContaining("cut off");
  }

  @ParameterizedTest
  @ValueSource(strings = {"'$set':{'n':1}", "'$email':'a@example.com'", "'$properties':'{}'"})
  void propertiesInAnotherPlaceAreNotDropped(String member) throws IOException {
    assertThat(failureOf(read("{'$distinct_id':'u1'," + member + "}").load("profiles")::count))
        .hasMessageContaining("not in a \"$properties\" object");
  }

  @Test
  void aSessionsFilesAreForEventsAlone() {
    mixpanel.answer(Replies.reply("{'results':[" + ANN + "]}"));

    Sparks.withSettings(
        Map.of("spark.datasource.mixpanel.files", "events.json"),
        () -> assertThat(mixpanel.read().load("profiles").count()).isOne());
  }

  @Test
  void identitiesAreReadFromAPipelinesMappings() throws IOException {
    DataFrameReader reader =
        read(
            "{'distinct_id':'$device:d1','resolved_distinct_id':'u1'}\n{'resolved_distinct_id':null,'distinct_id':7}");

    assertThat(reader.load("identities").collectAsList())
        .containsExactly(RowFactory.create("$device:d1", "u1"), RowFactory.create("7", null));
    assertThat(failureOf(read(ANN).load("identities")::count))
        .hasMessageContaining("load(\"profiles\")");
    assertThatThrownBy(() -> mixpanel.read().load("identities"))
        .hasMessageContaining("'files' is required");
  }

  private DataFrameReader read(String singleQuoted) throws IOException {
    Path file = Files.writeString(folder.resolve("saved"), Exports.json(singleQuoted));
    return Sparks.spark().read().format("mixpanel").option("files", file.toString());
  }
}
