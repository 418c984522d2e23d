package io.github.sparkmixpanel.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.store.sql.SqlColumn;
import io.github.sparkmixpanel.store.sql.SqlType;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class TablesTest {

  private final Database database = Databases.inMemory();
  private final Tables tables = new Tables(database);

  @AfterEach
  void close() {
    database.close();
  }

  @Test
  void aDotMeansASchema() {
    assertThat(tables.target("mart.orders"))
        .extracting("schema", "name")
        .containsExactly("mart", "orders");
  }

  @Test
  void aTableWithADotInItsNameNeedsNoQuotes() {
    database.execute("CREATE TABLE \"v1.2\" (n INT)");

    assertThat(tables.require("v1.2")).extracting("schema", "name").containsExactly("main", "v1.2");
  }

  @Test
  void aSchemasTableWinsOverOneWithADotInItsName() {
    database.execute("CREATE TABLE \"a.b\" (n INT); CREATE SCHEMA a; CREATE TABLE a.b (n INT)");

    assertThat(tables.require("a.b")).extracting("schema", "name").containsExactly("a", "b");
  }

  @Test
  void aNameStaysText() {
    database.execute("CREATE TABLE kept (n INT)");

    tables.create(
        tables.target("x; DROP TABLE kept"), List.of(new SqlColumn("a\"b", SqlType.JSON)));

    assertThat(tables.list()).map(Tables.Summary::name).hasSize(2).contains("kept");
  }

  @Test
  void dropAllLeavesTheTablesThatOthersMadeInOtherSchemas() {
    database.execute(
        "CREATE TABLE mine (n INT); CREATE SCHEMA mart; CREATE TABLE mart.theirs (n INT)");

    tables.dropAll();

    assertThat(tables.list()).map(Tables.Summary::name).containsExactly("mart.theirs");
  }
}
