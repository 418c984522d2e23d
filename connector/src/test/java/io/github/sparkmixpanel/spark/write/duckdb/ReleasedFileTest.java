package io.github.sparkmixpanel.spark.write.duckdb;

import static io.github.sparkmixpanel.testing.DuckDbTarget.values;
import static io.github.sparkmixpanel.testing.Exports.reply;
import static io.github.sparkmixpanel.testing.Exports.withProperties;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.testing.DuckDbTarget;
import io.github.sparkmixpanel.testing.MockMixpanel;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class ReleasedFileTest {
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @TempDir Path folder;
  private DuckDbTarget db;

  /**
   * The first release wrote this file. Its events are a visitor's three; it holds the third both
   * before and after a merge.
   */
  @BeforeEach
  void unpack() throws IOException {
    db = new DuckDbTarget(folder.resolve("shop.db"));
    try (InputStream kept =
        new GZIPInputStream(getClass().getResourceAsStream("/duckdb-v1.db.gz"))) {
      Files.copy(kept, db.file());
    }
  }

  @Test
  void aFileOfFormatVersion1IsListed() {
    try (Workspace workspace = Workspace.builder().path(db.file()).readOnly().open()) {
      assertThat(workspace.tables())
          .extracting("name", "type", "rowCount", "toDate")
          .containsExactly(
              tuple("events", "events", 4L, Optional.of(LocalDate.of(2026, 1, 1))),
              tuple("prices", "other", 2L, Optional.empty()),
              tuple("profiles", "profiles", 2L, Optional.empty()),
              tuple("raw.items", "other", 2L, Optional.empty()));
    }
  }

  @Test
  void aFileOfFormatVersion1RemembersItsKeys() {
    for (String table : List.of("events", "profiles", "prices", "raw.items")) {
      Dataset<Row> read =
          spark().read().format("duckdb").option("table", table).load(db.file().toString());
      List<Row> rows = read.collectAsList();
      db.append(read).option("table", table).save();
      assertThat(read.collectAsList()).hasSize(table.equals("events") ? 4 : 2).isEqualTo(rows);
    }
    db.append(values("(2, 'x'), (3, 'c')")).option("table", "raw.items").save();
    assertThat(db.query("FROM \"raw.items\"")).containsExactly("1|a", "2|b", "3|c");
  }

  @Test
  void itsEventsAreRecognisedAfterAMerge() {
    String merged =
        "{'time':1767268800000,'distinct_id':'u9','$distinct_id_before_identity':'$device:d1',";
    mixpanel.answer(
        reply(
            withProperties(
                merged + "'$insert_id':'i1','n':1}",
                merged + "'n':2}",
                merged + "'$insert_id':'i3','n':3}",
                merged + "'n':4}")));
    String stored = "SELECT properties->>'n', distinct_id FROM events ORDER BY ALL";

    db.append(mixpanel.readDay().load()).option("table", "events").save();
    assertThat(db.query(stored))
        .containsExactly("1|$device:d1", "2|$device:d1", "3|$device:d1", "3|u9", "4|u9");

    db.append(mixpanel.readDay().load())
        .option("table", "events")
        .option("on_conflict", "replace")
        .save();
    assertThat(db.query(stored)).containsExactly("1|u9", "2|u9", "3|u9", "4|u9");
    assertThat(db.query("SELECT row_count FROM _metadata WHERE table_name = 'events'"))
        .containsExactly("4");
  }
}
