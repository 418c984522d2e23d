package io.github.sparkmixpanel.spark;

import static io.github.sparkmixpanel.testing.Replies.reply;
import static io.github.sparkmixpanel.testing.Sparks.failureOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Sparks;
import io.github.sparkmixpanel.testing.TempHome;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MixpanelCatalogTest {
  @RegisterExtension final TempHome home = new TempHome();
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();

  /** A session of its own, because Spark sets a catalog up only once. */
  private final SparkSession spark = Sparks.spark().newSession();

  @BeforeEach
  void register() {
    spark.conf().set("spark.sql.catalog.mp", MixpanelCatalog.class.getName());
    mixpanel.connection().forEach(this::set);
  }

  @Test
  void namespacesAreProjects() {
    spark.conf().unset("spark.sql.catalog.mp.project_id");
    mixpanel.answer(
        reply(
            "{'results':{'projects':{'7':{'name':'A','organization_id':1},'8':{'name':'B','organization_id':1}}}}"));

    assertThat(this.<String>column("SHOW NAMESPACES IN mp", "namespace"))
        .map(name -> name.replace("`", ""))
        .containsExactly("7", "8");
    assertThat(spark.sql("SHOW NAMESPACES IN mp.`7`").count()).isZero();
    assertThat(mixpanel.requests()).hasSize(1);
  }

  @Test
  void lookingAtTablesSendsNothing() {
    set("columns", "plan STRING");

    assertThat(column("SHOW TABLES IN mp", "tableName")).contains("events", "profiles", "cohorts");
    assertThat(column("DESCRIBE mp.events", "col_name")).contains("event_time", "plan");
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void noDescriptionHoldsASecret() {
    for (String statement :
        List.of(
            "DESCRIBE EXTENDED mp.events",
            "DESCRIBE NAMESPACE EXTENDED mp.`7`",
            "SHOW CREATE TABLE mp.profiles",
            "EXPLAIN EXTENDED SELECT * FROM mp.cohorts")) {
      assertThat(spark.sql(statement).collectAsList())
          .isNotEmpty()
          .asString()
          .doesNotContain(MockMixpanel.SECRET);
    }

    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void aReadsOwnOptionsCountButCannotChangeTheColumns() {
    set("from_date", "2026-01-01");

    spark.read().option("to_date", "2026-01-02").option("events", "Buy").table("mp.events").count();

    assertThat(mixpanel.parameters("to_date")).containsExactly("2026-01-02");
    assertThat(mixpanel.parameters("event")).containsExactly("[\"Buy\"]");
    assertThat(failureOf(() -> spark.read().option("columns", "a INT").table("mp.events").count()))
        .hasMessageContaining("cannot change the columns");
  }

  @Test
  void sparksCatalogListsTheTablesThatCanBeRead() {
    set("steps", "A, B");
    spark.sql("USE mp");

    assertThat(Sparks.<String>column(spark.catalog().listTables().toDF(), "name"))
        .contains("events", "cohort_members", "funnel")
        .doesNotContain("retention");
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void eventsAndProfilesNameTheirProject() {
    set("from_date", "2026-01-01");
    set("to_date", "2026-01-01");
    mixpanel.answer(
        request ->
            reply(
                request.getUrl().contains("engage")
                    ? "{'results':[{'$distinct_id':'u'}]}"
                    : "{'event':'Buy','properties':{'time':1767225600000}}"));

    assertThat(
            column(
                "SELECT project_id FROM mp.`7`.events UNION ALL SELECT project_id FROM mp.`8`.profiles",
                "project_id"))
        .containsExactly(7L, 8L);
  }

  @Test
  void aFilterBoundsTheExport() {
    mixpanel.answer(
        reply("{'event':'Buy','properties':{'time':1767225600000,'distinct_id':'u'}}\n"));

    assertThat(
            column(
                "SELECT * FROM mp.events WHERE event_time >= '2026-01-01' AND event_time < '2026-01-03'",
                "event_name"))
        .containsExactly("Buy");
    assertThat(mixpanel.parameters("from_date")).containsExactly("2026-01-01");
    assertThat(mixpanel.parameters("to_date")).containsExactly("2026-01-02");
  }

  @Test
  void aNamespacePicksTheProjectAndLeavesAnothersWorkspaceBehind() {
    set("workspace", "9");
    mixpanel.answer(reply("[]"));
    String own = "" + mixpanel.project();

    spark.sql("SELECT * FROM mp.`12345`.funnels").count();
    spark.sql("SELECT * FROM mp.`" + own + "`.funnels").count();
    spark.sql("USE mp");
    spark.sql("SELECT * FROM FUNNELS").count();
    spark.sql("USE mp.`77`");
    spark.sql("SELECT * FROM funnels").count();

    assertThat(mixpanel.parameters("project_id")).containsExactly("12345", own, own, "77");
    assertThat(mixpanel.parameters("workspace_id")).containsExactly(null, "9", "9", null);
  }

  @Test
  void aCatalogsSettingWinsOverTheSessions() {
    set("propertyName", "plan");
    spark.conf().set("spark.datasource.mixpanel.property_name", "country");
    mixpanel.answer(reply("[]"));

    spark.table("mp.property_values").count();

    assertThat(mixpanel.parameters("name")).containsExactly("plan");
  }

  @Test
  void aSettingReachesOnlyTheResourcesThatTakeIt() {
    set("propertyName", "plan");
    spark.conf().set("spark.datasource.mixpanel.event", "Buy");
    mixpanel.answer(reply("[]"));

    spark.table("mp.property_values").count();
    Dataset<Row> cohorts = spark.table("mp.cohorts");
    assertThat(cohorts.count()).isEqualTo(cohorts.collectAsList().size());

    assertThat(mixpanel.parameters("name")).containsExactly("plan", null);
    assertThat(mixpanel.parameters("event")).containsExactly("Buy", null);
  }

  @ParameterizedTest
  @CsvSource({
    "secert, Did you mean 'secret'?",
    "events.columns, Unknown option",
    "resource, Unknown option"
  })
  void aSettingThatNothingTakesIsAnError(String key, String message) {
    set(key, "hunter2");

    assertThat(failureOf(() -> spark.sql("SHOW TABLES IN mp")))
        .hasMessageContainingAll(key, "spark.sql.catalog.mp.*", message)
        .hasMessageNotContaining("hunter2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * FROM mp.evnts",
        "SELECT * FROM mp.shop.events",
        "SHOW TABLES IN mp.shop",
        "USE mp.`1`.`2`"
      })
  void unknownNamesAreNotFound(String statement) {
    assertThatThrownBy(() -> spark.sql(statement).count()).hasMessageContaining("NOT_FOUND");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CREATE TABLE mp.mine (a INT)", "CREATE TABLE mp.mine AS SELECT 1 AS a",
            "INSERT INTO mp.funnels VALUES (1, 'a')",
        "DELETE FROM mp.funnels", "ALTER TABLE mp.funnels ADD COLUMN a INT",
            "ALTER TABLE mp.funnels RENAME TO mine",
        "DROP TABLE mp.events", "DROP TABLE mp.events PURGE", "CREATE NAMESPACE mp.mine",
        "ALTER NAMESPACE mp.`7` SET PROPERTIES (a = 'b')", "DROP NAMESPACE mp.`7` CASCADE"
      })
  void changesAreRefused(String statement) {
    assertThat(failureOf(() -> spark.sql(statement))).hasMessageContaining("'mp' is read-only");
    assertThat(mixpanel.requests()).isEmpty();
  }

  private void set(String key, String value) {
    spark.conf().set("spark.sql.catalog.mp." + key, value);
  }

  private <T> List<T> column(String statement, String name) {
    return Sparks.column(spark.sql(statement), name);
  }
}
