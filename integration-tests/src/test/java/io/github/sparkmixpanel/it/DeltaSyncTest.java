package io.github.sparkmixpanel.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.SyncResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeltaSyncTest extends LakeContract {
  @Override
  Copy.Kind kind() {
    return Copy.Kind.DELTA;
  }

  @Override
  long changesSince(long version) {
    return copy.spark()
        .read()
        .format("delta")
        .option("readChangeFeed", true)
        .option("startingVersion", version + 1)
        .load(copy.folder().toString())
        .count();
  }

  @Override
  long filesOpenedBy(Dataset<Row> query) {
    query.collectAsList();
    return query
        .queryExecution()
        .executedPlan()
        .collectLeaves()
        .head()
        .metrics()
        .apply("numFiles")
        .value();
  }

  @Test
  void aTableOfTheOldScriptIsTakenOver() throws IOException {
    unpackTheOldScriptsTable();
    forgetBefore(march(15));
    long ofForgottenDay = copy.rows().where("day = '2025-03-14'").count();

    SyncResult result = sync(sync -> sync.option("lookback_days", 3)).orThrow();

    assertThat(copy.rows().columns()).endsWith("properties", "plan", "$city", "day");
    EventRow.assertSameEvents(
        EventRow.collect(copy.rows().where("day > '2025-03-14'")), truth(march(15), march(20)));
    assertThat(result.archivedDays()).containsExactly(march(14));
    assertThat(copy.rows().where("day = '2025-03-14'").count()).isEqualTo(ofForgottenDay);
    assertThat(copy.rows().where("`$city` IS NULL").count()).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"events=Search", "events=Serch", "where=properties[\"plan\"] == \"gold\""})
  void aTableOfTheOldScriptIsNotTakenOverWithOtherFilters(String filter) throws IOException {
    unpackTheOldScriptsTable();
    clock.advance(Duration.ofDays(10));

    assertThatThrownBy(
            () -> sync(sync -> sync.option(filter.split("=", 2)[0], filter.split("=", 2)[1])))
        .hasMessageContaining("was not taken over");

    assertThat(copy.version()).isZero();
  }

  @Test
  void aTakeoverIsTriedOnTheRequestWithTheMostRows() throws IOException {
    unpackTheOldScriptsTable();
    // The requests are the 14th to the 16th, and the 17th to the 19th.
    String notOneEarlyEvent =
        "properties[\"mp_processing_time_ms\"] != "
            + eventsOf(march(15)).get(0).processedAt().toEpochMilli();

    assertThatThrownBy(
            () -> sync(sync -> sync.option("where", notOneEarlyEvent).option("chunk_days", 3)))
        .hasMessageContaining("was not taken over");
  }

  @Test
  void aColumnThatDeltaRefusesIsForgotten() {
    sync(sync -> sync.from(march(20))).orThrow();

    assertThatThrownBy(() -> sync(sync -> sync.option("columns", "at TIMESTAMP_NTZ")))
        .hasMessageContaining("timestampNtz");

    assertThat(sync().isComplete()).isTrue();
  }

  @Test
  void aTableOfTheOldScriptIsNotTakenOverInAnotherZone() throws IOException {
    unpackTheOldScriptsTable();

    assertThatThrownBy(() -> sync(sync -> sync.option("project_timezone", "Asia/Tokyo")))
        .hasMessageContaining("another time zone");
    assertThat(sandbox.requests()).isEmpty();
  }

  @Test
  void propertiesAsAMapFollowAMerge() {
    sync(sync -> sync.from(march(18)).option("properties_type", "map")).orThrow();
    sandbox.merge(eventsOf(march(19)).get(0).distinctId(), "member");

    SyncResult result = sync().orThrow();

    assertThat(copy.rows().where("properties.distinct_id = 'member'").count())
        .isEqualTo(result.changed())
        .isPositive();
    assertThat(result.added() + result.removed()).isZero();
  }

  @Test
  void aParquetTableIsRefused() {
    copy.spark().range(1).write().option("path", home + "/plain").saveAsTable("plain_events");

    assertThatThrownBy(() -> sync(sync -> sync.option("spark_table", "plain_events").from(FIRST)))
        .hasMessageContaining("is parquet, which cannot commit a change atomically");
  }

  @Test
  void aNameIsNeverRunAsSql() {
    assertThatThrownBy(
            () -> sync(sync -> sync.option("spark_table", "events; DROP TABLE t").from(FIRST)))
        .hasMessageContaining("give a table's name");
  }

  /** It has the 14th to the 17th, and one event twice. */
  private void unpackTheOldScriptsTable() throws IOException {
    try (ZipInputStream zip =
        new ZipInputStream(getClass().getResourceAsStream("/delta-sync-0.2.0.zip"))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Path target = copy.folder().resolve(entry.getName());
        if (!entry.isDirectory()) {
          Files.createDirectories(target.getParent());
          Files.copy(zip, target);
        }
      }
    }
  }
}
