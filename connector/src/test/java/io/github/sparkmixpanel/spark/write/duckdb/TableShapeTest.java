package io.github.sparkmixpanel.spark.write.duckdb;

import static io.github.sparkmixpanel.testing.DuckDbTarget.values;
import static io.github.sparkmixpanel.testing.Exports.reply;
import static io.github.sparkmixpanel.testing.Exports.withProperties;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.TableInfo;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.testing.DuckDbTarget;
import io.github.sparkmixpanel.testing.MockMixpanel;
import java.nio.file.Path;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableShapeTest {
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @TempDir Path folder;
  private DuckDbTarget db;

  @BeforeEach
  void chooseFile() {
    db = new DuckDbTarget(folder.resolve("shop.db"));
  }

  @Test
  void aDotMeansASchema() {
    db.query(
        "CREATE SCHEMA raw",
        "CREATE TABLE raw.items AS SELECT 1 AS k, 'a' AS v",
        "CREATE TABLE raw.own (k INT)");

    db.append(values("(2, 'b')")).option("table", "RAW.items").option("key", "k").save();
    db.append(values("(2, 'x')")).option("table", "raw.items").save();
    db.append(values("(3, 'c')")).option("table", "\"raw.items\"").save();
    db.append(values("(4, 'd')")).option("table", "new.\"a.b\"").save();
    db.append(values("(5, 'e')")).option("table", "main.set_aside").option("key", "k").save();

    assertThat(db.query("FROM raw.items")).containsExactly("1|a", "2|b");
    assertThat(db.query("FROM \"raw.items\", new.\"a.b\", set_aside"))
        .containsExactly("3|c|4|d|5|e");
    assertThat(
            spark()
                .read()
                .format("duckdb")
                .option("table", "raw.items")
                .load(db.file().toString())
                .count())
        .isEqualTo(2);
    try (Workspace workspace = Workspace.builder().path(db.file()).open()) {
      assertThat(workspace.tables())
          .map(TableInfo::name)
          .containsExactly("\"raw.items\"", "set_aside", "new.\"a.b\"", "raw.items", "raw.own")
          .allMatch(name -> !workspace.schema(name).isEmpty());
      workspace.dropAll();
      assertThat(workspace.tables()).map(TableInfo::name).containsExactly("raw.own");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "main._metadata",
        "\"_spark_mixpanel\"",
        "_spark_mixpanel.x",
        "shown",
        "shop.main.t"
      })
  void whatIsNoUsersTableIsRefusedBeforeAnyRequest(String table) {
    db.query("CREATE VIEW shown AS SELECT 1");

    assertThatThrownBy(() -> db.append(mixpanel.readDay().load()).option("table", table).save())
        .isInstanceOf(ConfigException.class);
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void mergeSchemaAddsNewPropertiesAndTheirFields() {
    mixpanel.answer(
        reply(withProperties("{'time':1767268800,'$insert_id':'i1','cart':[{'sku':'a'}]}")));
    db.append(inferred()).save();
    mixpanel.answer(
        reply(
            withProperties(
                "{'time':1767268800,'$insert_id':'i2','cart':[{'n':2,'sku':'b'}],'plan':'pro'}")));

    assertThatThrownBy(() -> db.append(inferred()).save())
        .hasMessageContainingAll("'plan'", "merge_schema");
    db.append(inferred()).option("mergeSchema", true).save();

    assertThat(db.query("SELECT cart[1].sku, cart[1].n, plan FROM t"))
        .containsExactly("a|null|null", "b|2|pro");
  }

  @Test
  void addedColumnsBelongToTheWritesTransaction() {
    db.append(values("(1, 'a'), (2, 'b')")).option("key", "k").save();

    assertThatThrownBy(
            () ->
                db.append(values("(1.5, 'b')").toDF("k", "w")).option("merge_schema", true).save())
        .isInstanceOf(DataException.class);
    db.append(values("(1, 'x')").toDF("k", "x"))
        .options(Map.of("merge_schema", "true", "on_conflict", "replace"))
        .save();
    db.overwrite(values("(2, 'y')").toDF("k", "y"))
        .options(Map.of("merge_schema", "true", "replace_where", "k = 2"))
        .save();

    assertThat(db.query("FROM t")).containsExactly("1|a|x|null", "2|null|null|y");
  }

  private Dataset<Row> inferred() {
    return mixpanel.readDay().option("infer_schema", true).load();
  }
}
