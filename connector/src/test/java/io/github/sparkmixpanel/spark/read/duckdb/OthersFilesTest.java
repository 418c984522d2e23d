package io.github.sparkmixpanel.spark.read.duckdb;

import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.testing.Sparks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files and queries as other tools and people write them. */
class OthersFilesTest {
  @TempDir Path folder;

  @Test
  void aViewMayUseTheFilesName() throws SQLException {
    Path file = create("mart.duckdb", "CREATE VIEW v AS FROM \"mart\".\"main\".\"t\"");

    assertThat(read(file).option("table", "v").load().count()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mart.db",
        "main.db",
        "memory.db",
        "system.db",
        "_spark_mixpanel.db",
        ".db",
        "my \"own\".v2.db"
      })
  void anyFileNameServes(String name) throws SQLException, IOException {
    Path file =
        Files.move(
            create("made.duckdb", "CREATE SCHEMA mart; CREATE TABLE mart.u AS FROM t"),
            folder.resolve(name));

    read(file)
        .option("query", "FROM mart.u")
        .load()
        .write()
        .format("duckdb")
        .option("table", "copy")
        .save("" + file);

    assertThat(read(file).option("table", "copy").load().count()).isEqualTo(2);
  }

  @Test
  void aPivotCanBeFiltered() throws SQLException {
    Dataset<Row> pivot =
        read(create("a.db", "FROM t")).option("query", "PIVOT t ON k USING sum(id)").load();

    assertThat(pivot.where("a = 1").count()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT '; --' AS v; -- all",
        "SELECT $$; --$$ AS v /* it's */ ; /* a */;\n",
        "-- it's\nSELECT e'; --' AS v -- b"
      })
  void aQueryMayEndInSemicolonsAndComments(String query) throws SQLException {
    assertThat(
            Sparks.<String>column(
                read(create("a.db", "FROM t")).option("query", query).load(), "v"))
        .containsExactly("; --");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "INSERT INTO stored VALUES (3, 'c')",
        "INSERT OVERWRITE stored VALUES (3, 'c')",
        "CREATE TABLE kept USING duckdb OPTIONS (table 't') AS SELECT 1 AS id"
      })
  void aWriteThroughSqlSaysWhatWorks(String statement) throws SQLException {
    read(create("a.db", "FROM t")).option("table", "t").load().createOrReplaceTempView("stored");

    assertThat(Sparks.failureOf(() -> spark().sql(statement)).getMessage())
        .hasLineCount(1)
        .contains(".save(FILE)");
  }

  @ParameterizedTest
  @ValueSource(strings = {"error", "append"})
  void saveAsTableSaysWhatWorks(String mode) {
    DataFrameWriter<Long> write =
        spark()
            .range(1)
            .write()
            .format("duckdb")
            .mode(mode)
            .option("path", folder + "/a.db")
            .option("table", "t");

    assertThat(Sparks.failureOf(() -> write.saveAsTable("kept")).getMessage())
        .hasLineCount(1)
        .contains(".save(FILE)");
  }

  @Test
  void aTableInSparksCatalogSaysWhatWorks() throws SQLException {
    spark()
        .sql(
            "CREATE TABLE listed USING duckdb OPTIONS (path '%s', table 't')"
                .formatted(create("a.db", "FROM t")));

    String message = Sparks.failureOf(() -> spark().table("listed")).getMessage();
    spark().sql("DROP TABLE listed");

    assertThat(message).hasLineCount(1).contains("CREATE TEMPORARY VIEW");
  }

  private Path create(String name, String more) throws SQLException {
    Path file = folder.resolve(name);
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:" + file);
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE TABLE t AS FROM (VALUES (1, 'a'), (2, 'b')) v(id, k)");
      statement.execute(more);
    }
    return file;
  }

  private static DataFrameReader read(Path file) {
    return spark().read().format("duckdb").option("path", file.toString());
  }
}
