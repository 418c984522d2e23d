package io.github.sparkmixpanel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.store.sql.Sql;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.testing.DuckDbFiles;
import io.github.sparkmixpanel.testing.Replies;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class DatabaseCommandsTest {
  private static final String ODD = "a\"; DROP TABLE sales; --";

  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void createDatabase() {
    file = folder.resolve("shop.db");
    DuckDbFiles.query(
        file,
        "CREATE TABLE sales AS SELECT n, json_object('n', n) AS properties FROM range(20) AS t(n)",
        "CREATE TABLE " + Sql.name(ODD) + " AS SELECT 'x' AS \"it's\"");
  }

  @Test
  void sqlPrintsJsonColumnsAsJsonAndTextAsText() {
    Run run =
        run(
                "query",
                "sql",
                "SELECT properties, [properties] AS many, '{}' AS text FROM sales WHERE n = 3; -- one")
            .succeeded();

    assertThat(run.json())
        .isEqualTo(Replies.json("[{'properties':{'n':3},'many':[{'n':3}],'text':'{}'}]"));
    assertThat(run("query", "sql", "SET threads = 1; SELECT 1 AS a", "-f", "CSV").out())
        .isEqualTo("a\n1\n");
  }

  @Test
  void anErrorIsGivenInDuckDbsWords() {
    assertThat(run("query", "sql", "select 'abc'::int").failedWith(1))
        .contains("Could not convert string 'abc'");
  }

  @Test
  void aTableInASchemaIsListedSampledAndDropped() {
    DuckDbFiles.query(file, "CREATE SCHEMA raw", "CREATE TABLE raw.sales AS SELECT 'r' AS n");

    assertThat(run("inspect", "tables", "-f", "csv").out()).contains("raw.sales,other,1");
    assertThat(run("inspect", "sample", "-t", "raw.sales", "-f", "csv").out()).isEqualTo("n\nr\n");
    assertThat(run("inspect", "schema", "-t", "raw.sales", "--sample", "-f", "csv").out())
        .endsWith("n,VARCHAR,r\n");
    run("inspect", "drop", "-t", "raw.sales", "--force").succeeded();
    assertThat(
            DuckDbFiles.query(
                file, "SELECT schema_name FROM duckdb_tables() WHERE table_name = 'sales'"))
        .containsExactly("main");
  }

  @Test
  void aScalarIsBare() {
    assertThat(run("query", "sql", "-s", "SELECT 'a \"b\"'").succeeded().out())
        .isEqualTo("a \"b\"\n");
    assertThat(run("query", "sql", "-s", "FROM sales").failedWith(1))
        .contains("one row of one column");
  }

  @Test
  void sqlCannotWrite() {
    assertThat(run("query", "sql", "DELETE FROM sales").failedWith(1)).contains("read-only");
  }

  @Test
  void sqlSharesTheFileWithReaders() {
    try (Workspace reader = Workspace.builder().path(file).readOnly().open()) {
      assertThat(reader.tables()).hasSize(2);
      assertThat(run("query", "sql", "-s", "SELECT count(*) FROM sales").out()).isEqualTo("20\n");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aFileSavedOnWindowsIsRead(String encoding) throws IOException {
    Path sql =
        Files.writeString(
            folder.resolve("q.sql"),
            "\uFEFF-- note\r\nSELECT 'é🛒';\r\n",
            Charset.forName(encoding));

    assertThat(run("query", "sql", "-s", "-F", sql.toString()).succeeded().out())
        .isEqualTo("é🛒\n");
  }

  @Test
  void sqlComesFromExactlyOneReadablePlace() throws IOException {
    Path latin =
        Files.writeString(folder.resolve("q.sql"), "SELECT 'é'", Charset.forName("ISO-8859-1"));

    assertThat(
            Run.withInput(
                    Map.of(), "SELECT 7", false, "query", "sql", "-s", "-F", "-", "--path=" + file)
                .out())
        .isEqualTo("7\n");
    assertThat(run("query", "sql", "-F", latin.toString()).failedWith(3))
        .contains("save it as UTF-8");
    assertThat(run("query", "sql", "-F", folder + "/none.sql").failedWith(3))
        .contains("no such file");
    assertThat(run("query", "sql", "SELECT 1", "-F", "-").failedWith(3)).contains("keep one");
    assertThat(run("query", "sql", "FROM sales\0 WHERE n = 1").failedWith(3))
        .contains("The SQL holds a NUL");
    assertThat(run("query", "sql").failedWith(3)).contains("no SQL");
  }

  @Test
  void infoDescribesTheFile() {
    JsonNode info = run("-p", "42", "inspect", "info").succeeded().json();

    assertThat(info.get("path").asString()).isEqualTo(file.toString());
    assertThat(info.get("project_id").asLong()).isEqualTo(42);
    assertThat(info.get("tables")).isEqualTo(Json.array(List.of(ODD, "sales")));
    assertThat(info.get("size_mb").asDouble()).isPositive();
  }

  @Test
  void tablesCountsEachTablesRows() {
    assertThat(run("inspect", "tables", "-f", "csv").out())
        .endsWith("\nsales,other,20,,,,[],[],[],\n");
  }

  @Test
  void schemaListsATablesColumns() {
    assertThat(run("inspect", "schema", "-t", "sales", "-f", "csv").out())
        .isEqualTo("name,type\nn,BIGINT\nproperties,JSON\n");
  }

  @Test
  void sampleShowsSomeRows() {
    assertThat(run("inspect", "sample", "-t", "sales").out()).hasLineCount(12);
    assertThat(run("inspect", "sample", "-t", "sales", "-n", "3", "-f", "json").json())
        .hasSize(3)
        .allSatisfy(row -> assertThat(row.at("/properties/n")).isEqualTo(row.get("n")));
  }

  @Test
  void sampleNamesABadArgument() {
    assertThat(run("inspect", "sample", "-t", "sales", "-n", "0").failedWith(3))
        .contains("--rows is '0'");
    assertThat(run("inspect", "sample", "-t", "sale").failedWith(1)).contains("no table 'sale'");
  }

  @Test
  void namesStayText() {
    assertThat(run("inspect", "schema", "-t", ODD, "--sample", "-f", "csv").out())
        .isEqualTo("name,type,sample\nit's,VARCHAR,x\n");
    assertThat(run("inspect", "sample", "-t", ODD, "-f", "csv").out()).isEqualTo("it's\nx\n");
    run("inspect", "drop", "-t", ODD, "--force").succeeded();

    assertThat(DuckDbFiles.query(file, "SHOW TABLES")).containsExactly("sales");
  }

  @Test
  void aDropNeedsAYes() {
    String[] drop = {"inspect", "drop", "-t", "sales", "--path=" + file};

    assertThat(Run.withInput(Map.of(), "y\n", false, drop).failedWith(3)).contains("--force");
    assertThat(Run.withInput(Map.of(), "\n", true, drop).failedWith(1))
        .contains("Nothing was changed");
    assertThat(DuckDbFiles.query(file, "SHOW TABLES")).contains("sales");
    Run.withInput(Map.of(), "Yes\n", true, drop).succeeded();
    assertThat(DuckDbFiles.query(file, "SHOW TABLES")).containsExactly(ODD);
  }

  @Test
  void aMistypedPathCreatesNoFile() {
    file = folder.resolve("typo.db");

    assertThat(run("inspect", "drop", "-t", "sales", "--force").failedWith(1))
        .contains("does not exist");
    assertThat(file).doesNotExist();
  }

  private Run run(String... arguments) {
    return Run.of(
        Stream.concat(Stream.of(arguments), Stream.of("--path=" + file)).toArray(String[]::new));
  }

  @Test
  void sqlErrorsAreReadable(@TempDir Path other) {
    String path = "--path=" + other.resolve("a.db");
    DuckDbFiles.query(other.resolve("a.db"), "CREATE TABLE t AS SELECT 1 AS n");

    assertThat(Run.of("query", "sql", "delete from t", path).failedWith(1))
        .contains("opens the database read-only");
    assertThat(Run.of("query", "sql", "SELECT project_id, 'é😀' FROM t", path).failedWith(1))
        .contains("SELECT project_id, 'é😀' FROM t");
  }

  @Test
  void aSampleIsDrawnFromTheWholeTable(@TempDir Path other) {
    Path big = other.resolve("a.db");
    DuckDbFiles.query(big, "CREATE TABLE t AS SELECT range // 50000 AS month FROM range(650000)");

    Run sample =
        Run.of("inspect", "sample", "t", "-n", "500", "-f", "csv", "--path=" + big).succeeded();

    assertThat(sample.out().lines().skip(1).distinct()).hasSize(13);
  }

  @Test
  void csvKeepsFormulasAsTextAndNumbersAsNumbers(@TempDir Path other) {
    Path empty = other.resolve("a.db");
    DuckDbFiles.query(empty);
    String sql =
        "SELECT -1 AS \"+n\", '-1.5' AS a, '=1+1' AS b, '@SUM(A1,2)' AS c, ' -2+3' AS d, 'a=b' AS e";

    Run run = Run.of("query", "sql", sql, "-f", "csv", "--path=" + empty).succeeded();

    assertThat(run.out()).isEqualTo("'+n,a,b,c,d,e\n-1,-1.5,'=1+1,\"'@SUM(A1,2)\",' -2+3,a=b\n");
    assertThat(run.err()).contains("in 4 cells");
  }
}
