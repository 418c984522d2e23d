package io.github.sparkmixpanel.spark.write.duckdb;

import static io.github.sparkmixpanel.testing.DuckDbTarget.values;
import static io.github.sparkmixpanel.testing.Exports.events;
import static io.github.sparkmixpanel.testing.Exports.reply;
import static io.github.sparkmixpanel.testing.Exports.withProperties;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static io.github.sparkmixpanel.testing.Sparks.withSettings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.Fetch;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.testing.DuckDbTarget;
import io.github.sparkmixpanel.testing.MockMixpanel;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PartialOverwriteTest {
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @TempDir Path folder;
  private DuckDbTarget db;

  @BeforeEach
  void chooseFile() {
    db = new DuckDbTarget(folder.resolve("shop.db"));
  }

  @Test
  void aDynamicOverwriteReplacesOnlyThePartitionsWritten() {
    db.append(values("(1, 'a'), (2, 'b'), (NULL, 'c')")).save();

    withSettings(
        Map.of("spark.sql.sources.partitionOverwriteMode", "DYNAMIC"),
        () -> {
          db.overwrite(values("(2, 'x'), (2, 'y'), (NULL, 'z')")).partitionBy("K").save();
          db.overwrite(values("(1, 'x')").where("false")).partitionBy("k").save();
          assertThat(db.query("FROM t ORDER BY ALL"))
              .containsExactly("1|a", "2|x", "2|y", "null|z");

          db.overwrite(values("(3, 'p')"))
              .partitionBy("k")
              .option("partitionOverwriteMode", "static")
              .save();
        });
    db.overwrite(values("(4, 'q')"))
        .partitionBy("k", "v")
        .option("partitionOverwriteMode", "dynamic")
        .save();

    assertThat(db.query("FROM t")).containsExactly("3|p", "4|q");
  }

  @Test
  void replaceWhereIsAllOrNothing() {
    db.append(values("(1, 'a'), (2, 'b'), (3, 'c'), (NULL, 'd')")).option("key", "v").save();

    assertThatThrownBy(() -> replaceFromTwo("(2, 'x'), (1, 'y'), (NULL, 'z')").save())
        .isInstanceOf(DataException.class)
        .hasMessageContainingAll("replace_where", "2 of the rows");
    assertThat(db.query("FROM t")).hasSize(4);

    replaceFromTwo("(2, 'x'), (4, 'x')").save();
    assertThat(db.query("FROM t")).containsExactly("1|a", "null|d", "2|x");

    db.overwrite(values("(1, 'a')").where("false")).option("replace_where", "k = 2").save();
    assertThat(db.query("FROM t")).containsExactly("1|a", "null|d");
  }

  @Test
  void aKeyThatIsHeldOutsideThePartNeedsAChoice() {
    db.append(values("(1, 'a'), (2, 'b')")).option("key", "v").save();

    assertThatThrownBy(() -> replaceFromTwo("(2, 'a')").save())
        .hasMessageContainingAll("outside", "'key'", "on_conflict");
    assertThat(db.query("FROM t")).containsExactly("1|a", "2|b");

    replaceFromTwo("(2, 'a')").option("on_conflict", "replace").save();
    assertThat(db.query("FROM t")).containsExactly("2|a");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "false) OR (true",
        "true; DROP TABLE t",
        "true THEN 1 WHEN true",
        "true /*",
        "nope = 1",
        "count(*) > 0",
        "event_time > 'March'",
        "event_name = ?",
        "length(event_name)"
      })
  void aBadPredicateCostsNoRequest(String predicate) {
    assertThatThrownBy(
            () -> db.overwrite(mixpanel.readDay().load()).option("replace_where", predicate).save())
        .isInstanceOf(ConfigException.class)
        .hasMessageContainingAll("replace_where", predicate);
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void replaceWhereNeedsAPlainOverwrite() {
    assertThatThrownBy(() -> replaceFromTwo("(2, 'a')").mode("append").save())
        .hasMessageContaining("needs the mode overwrite");
    assertThatThrownBy(
            () -> replaceFromTwo("(2, 'a')").option("partitionOverwriteMode", "dynamic").save())
        .hasMessageContaining("keep one");
  }

  @Test
  void aFetchRepairsADayAndKeepsTheTablesRecords() {
    Fetch day = Fetch.into("t").from("2026-01-01").to("2026-01-01").option("max_retries", 0);
    Fetch repair =
        day.replaceWhere(
            "(event_time AT TIME ZONE 'UTC' AT TIME ZONE 'Europe/Paris')::DATE = '2026-01-01'");
    mixpanel.answer(
        reply(withProperties("{'time':1767355200,'$insert_id':'next day'}")),
        reply(events(1, 2)),
        reply(events(3) + "terminated early"),
        reply(events(2, 3)));
    try (Workspace workspace =
        Workspace.builder().spark(spark()).options(mixpanel.connection()).inMemory().open()) {
      workspace.fetchEvents(day.from("2026-01-02").to("2026-01-02")).orThrow();
      workspace.fetchEvents(day.append()).orThrow();

      assertThat(workspace.fetchEvents(repair).isComplete()).isFalse();
      assertThat(workspace.sql("FROM t").column("insert_id"))
          .containsExactlyInAnyOrder("next day", "i1", "i2");

      workspace.fetchEvents(repair).orThrow();
      assertThat(workspace.sql("FROM t").column("insert_id"))
          .containsExactlyInAnyOrder("next day", "i2", "i3");
      assertThat(workspace.sql("SELECT to_date::VARCHAR, row_count FROM _metadata").rows())
          .containsExactly(List.of("2026-01-02", 3));
      assertThat(workspace.sqlScalar("SELECT count(*) FROM _spark_mixpanel")).isEqualTo(3L);
    }
  }

  private DataFrameWriter<Row> replaceFromTwo(String rows) {
    return db.overwrite(values(rows)).option("replaceWhere", "t.k >= 2 -- a note");
  }
}
