package io.github.sparkmixpanel.spark.read.files;

import static io.github.sparkmixpanel.testing.Exports.bytes;
import static io.github.sparkmixpanel.testing.Exports.events;
import static io.github.sparkmixpanel.testing.Exports.withProperties;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.testing.Logs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which files a path stands for. */
class FoldersTest {
  private static final String ON_4_MARCH =
      "event_time >= '2025-03-04' AND event_time < '2025-03-05'";
  private static final String OF_4_MARCH = withProperties("{'time':1741082400}");

  @RegisterExtension final Logs logs = new Logs();
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "v/2/2025/03/07/09",
        "backup/7/2025/06/01/03/7/mp_master_event/2025/03/04",
        "mp_master_event/2025/06/01/copy/2025/03/09"
      })
  void aFolderThatMayBeDatedByUploadIsRead(String path) throws IOException {
    save(path + "/a.json", OF_4_MARCH);

    assertThat(read("").load().where(ON_4_MARCH).count()).isEqualTo(1);
  }

  @Test
  void theUserCanVouchForTheDatesOfFolders() throws IOException {
    save("backup/2025/06/01/7/2025/03/04/10/a.json", OF_4_MARCH);
    save("backup/2025/06/01/7/2025/03/07/09/a.json", "never opened");

    assertThat(read("").option("dated_folders", true).load().where(ON_4_MARCH).count())
        .isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "/*", "/*/*", "/{*,*/*,*/*/*,*/*/*/*}"})
  void leftoversOfAJobRepeatNoRow(String glob) throws IOException {
    save("out/_date=1/a.json", events(1));
    save("out/_date=1/a.json._COPYING_", events(1));
    save("out/_temporary/0/a.json", events(1));

    assertThat(read(glob).load().count()).isEqualTo(1);
  }

  @Test
  void aHiddenFolderThatIsSpeltOutIsRead() throws IOException {
    save("_raw/a.json", events(1));

    assertThat(read("/_r*/*.json").load().count()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/lake", "/lake/out", "/lake/out/day=1", "/lake/out/*/*.txt"})
  void aStreamsUncommittedFileIsPassedOver(String path) throws Exception {
    save("in/a.json", events(1, 2));
    spark()
        .readStream()
        .text(folder + "/in")
        .selectExpr("value", "1 AS day")
        .writeStream()
        .format("text")
        .partitionBy("day")
        .option("checkpointLocation", folder + "/checkpoint")
        .trigger(Trigger.AvailableNow())
        .start(folder + "/lake/out")
        .awaitTermination();
    save("lake/out/day=1/part-00000-of-a-failed-attempt.c000.txt", events(1));

    assertThat(read(path).load().count()).isEqualTo(2);
    assertThat(logs.lines()).singleElement().asString().contains("has not committed", ": 1.");
  }

  @Test
  void aStreamsFolderThatWasMovedKeepsItsRows() throws Exception {
    save("in/a.json", events(1, 2));
    spark()
        .readStream()
        .text(folder + "/in")
        .writeStream()
        .format("text")
        .option("checkpointLocation", folder + "/checkpoint")
        .trigger(Trigger.AvailableNow())
        .start(folder + "/out")
        .awaitTermination();
    Files.move(folder.resolve("out"), folder.resolve("source=web"));
    save("source=web/part-00000-of-a-failed-attempt.c000.txt", events(1));

    assertThat(read("/source=web").load().count()).isEqualTo(2);
  }

  @Test
  void aStreamsLogCountsFromItsLastCompaction() throws IOException {
    save("out/_spark_metadata/8", "v1\n{\"path\":\"file:/out/part-expired\"}");
    save("out/_spark_metadata/9.compact", "v1\n{\"path\":\"file:/out/part-a\"}");
    save("out/_spark_metadata/10", "v1\n{\"path\":\"file:/out/part-b\"}");
    save("out/part-a", events(1));
    save("out/part-b", events(2));

    assertThat(read("/out").load().count()).isEqualTo(2);
    assertThat(logs.lines()).isEmpty();
  }

  @Test
  void aCommittedFileThatIsGoneIsWarnedOf() throws IOException {
    save(
        "out/_spark_metadata/0",
        "v1\n{\"path\":\"file:/out/part-a\"}\n{\"path\":\"file:/out/part-b\"}");
    save("out/part-a", events(1));

    assertThat(read("/out").load().count()).isEqualTo(1);
    assertThat(logs.lines()).singleElement().asString().contains("no longer there: 1.");
  }

  @Test
  void aLogThatCannotBeReadFailsTheRead() throws IOException {
    save("out/_spark_metadata/0", "v1\n{\"pa");
    save("out/part-a", events(1));

    assertThatThrownBy(() -> read("/out").load()).hasMessageContaining("is damaged");
  }

  @Test
  void theLeftoversInAZippedFolderArePassedOver() throws IOException {
    try (ZipOutputStream zip =
        new ZipOutputStream(Files.newOutputStream(folder.resolve("job.zip")))) {
      for (String name : List.of("part-0", "_temporary/0/part-0", "part-0._COPYING_")) {
        zip.putNextEntry(new ZipEntry(name));
        zip.write(events(1).getBytes(StandardCharsets.UTF_8));
      }
    }

    assertThat(read("/job.zip").load().count()).isEqualTo(1);
  }

  @Test
  void anEmptyChoiceIsNotTheFolderAbove() throws IOException {
    save("a", events(1));
    save("b", events(2));

    assertThat(read("/{a,}").load().count()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "/*/*.jsonl", "/at 10:00/export-10:00.jsonl"})
  void aNameMayHoldAColon(String path) throws IOException {
    save("at 10:00/export-10:00.jsonl", events(1));

    assertThat(read(path).load().count()).isEqualTo(1);
  }

  @Test
  void aRelativeNameMayHoldAColon() {
    assertThatThrownBy(
            () -> spark().read().format("mixpanel").option("files", "export-10:00.jsonl").load())
        .hasMessageContaining("no file matches");
  }

  @Test
  void aStreamsLogWithAGapFailsTheRead() throws IOException {
    save("out/part-0.txt", events(1));
    save("out/part-1.txt", events(2));
    save("out/_spark_metadata/1", "v1\n{\"path\":\"file:///out/part-1.txt\"}");

    assertThatThrownBy(() -> read("/out").load()).hasMessageContaining("lacks batch 0");
  }

  @Test
  void bracesNest() throws IOException {
    for (String name : List.of("ab", "cde", "cfh", "other")) {
      save(name, events(1));
    }

    assertThat(read("/{ab,c{de,fh}}").load().count()).isEqualTo(3);
  }

  private void save(String name, String content) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.write(folder.resolve(name), bytes(content));
  }

  private DataFrameReader read(String path) {
    return spark().read().format("mixpanel").option("files", folder + path);
  }
}
