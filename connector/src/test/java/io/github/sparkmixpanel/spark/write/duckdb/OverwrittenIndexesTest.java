package io.github.sparkmixpanel.spark.write.duckdb;

import static io.github.sparkmixpanel.testing.DuckDbTarget.values;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.testing.DuckDbTarget;
import io.github.sparkmixpanel.testing.Logs;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OverwrittenIndexesTest {
  private static final String INDEXES =
      "SELECT constraint_text FROM duckdb_constraints() WHERE table_name = 't' AND constraint_type <> 'NOT NULL' UNION ALL SELECT index_name FROM duckdb_indexes()";

  @RegisterExtension final Logs logs = new Logs();
  private DuckDbTarget table;

  @BeforeEach
  void create(@TempDir Path folder) {
    table = new DuckDbTarget(folder.resolve("shop.db"));
    table.query(
        "CREATE TABLE t (k SMALLINT PRIMARY KEY, v VARCHAR UNIQUE)",
        "CREATE UNIQUE INDEX \"by (v)\" ON t (lower(v))",
        "INSERT INTO t VALUES (1, 'old')");
  }

  @Test
  void keysAndIndexesThatFitAreKept() {
    table.overwrite(values("(1, 'a'), (2, NULL), (3, NULL)")).save();

    assertThat(table.query(INDEXES))
        .containsExactlyInAnyOrder("PRIMARY KEY(k)", "UNIQUE(v)", "by (v)");
    assertThat(logs.lines()).noneMatch(line -> line.contains("dropped"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"(1, 'a'), (1, 'b')", "(1, 'a'), (NULL, 'b')"})
  void aKeyThatTheRowsBreakGoesAndNoRowDoes(String rows) {
    table.overwrite(values(rows)).save();

    assertThat(table.query("SELECT v FROM t")).containsExactly("a", "b");
    assertThat(logs.lines())
        .filteredOn(line -> line.contains("dropped"))
        .singleElement()
        .asString()
        .contains("PRIMARY KEY(k)", "repeat or lack");
  }

  @Test
  void anIndexOfAColumnThatIsGoneIsWarnedOf() {
    table.overwrite(values("(1, 'a')").drop("v")).save();

    assertThat(table.query(INDEXES)).containsExactly("PRIMARY KEY(k)");
    assertThat(logs.lines()).filteredOn(line -> line.contains("the column 'v' is gone")).hasSize(2);
  }

  @Test
  void theKeyOfTheLastWriteOutlastsAnOverwrite() {
    table.query("DROP TABLE t");
    table.append(values("(1, 'a')")).option("key", "k").save();

    table.overwrite(values("(2, 'b')")).save();
    table.append(values("(2, 'b')")).save();

    assertThat(table.query("SELECT v FROM t")).containsExactly("b");
  }

  @Test
  void aPrimaryKeyWinsOverTheDefaultKeyOfProfiles() {
    table.query(
        "CREATE OR REPLACE TABLE t (k INT, distinct_id VARCHAR, PRIMARY KEY (k, distinct_id))");
    String[] profile = {"k", "v AS distinct_id", "now() AS last_seen", "'{}' AS properties"};

    table.overwrite(values("(1, 'a')").selectExpr(profile)).save();
    table.append(values("(2, 'a')").selectExpr(profile)).save();

    assertThat(table.query("SELECT k FROM t")).containsExactly("1", "2");
  }

  @Test
  void anotherKeyTakesThePrimaryKeysPlace() {
    table.overwrite(values("(1, 'a')")).option("key", "k, v").save();
    table.append(values("(1, 'b')")).save();

    assertThat(table.query("SELECT v FROM t")).containsExactly("a", "b");
  }
}
