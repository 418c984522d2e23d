package io.github.sparkmixpanel.spark;

import static io.github.sparkmixpanel.testing.Sparks.column;
import static io.github.sparkmixpanel.testing.Sparks.failureOf;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.github.sparkmixpanel.Fetch;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.testing.DailyEvents;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Sparks;
import io.github.sparkmixpanel.testing.TempHome;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.DataStreamReader;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Two Spark sessions in one process, of which the one that is not active does the reading. */
class SessionsTest {
  @RegisterExtension final MockMixpanel ours = new MockMixpanel();
  @RegisterExtension final MockMixpanel theirs = new MockMixpanel();
  @RegisterExtension final TempHome home = new TempHome();

  private final SparkSession other = spark().newSession();

  @BeforeEach
  void serve() {
    ours.answer(DailyEvents::answer);
    settingsOf(ours).forEach(other.conf()::set);
    other.conf().set("spark.datasource.mixpanel.from_date", "2026-01-01");
    other.conf().set("spark.datasource.mixpanel.to_date", "2026-01-01");
  }

  @Test
  void aReadTakesTheSettingsOfItsOwnSession() {
    other.conf().set("spark.datasource.mixpanel.columns", "n INT");

    besideTheirs(
        () ->
            assertThat(column(other.read().format("mixpanel").load(), "n")).containsExactly(1, 1));

    assertThat(ours.parameters("project_id")).containsExactly("" + ours.project());
  }

  @Test
  void aSessionWithoutSettingsBorrowsNone() {
    besideTheirs(
        () ->
            assertThat(
                    failureOf(
                        () ->
                            spark()
                                .newSession()
                                .read()
                                .format("mixpanel")
                                .load("profiles")
                                .count()))
                .isInstanceOf(ConfigException.class));
  }

  @Test
  void anOptionStillWinsHoweverItIsSpelt() {
    Dataset<Row> later = other.read().format("mixpanel").option("toDate", "2026-01-02").load();

    assertThat(later.count()).isEqualTo(4);
  }

  @Test
  void aReadIgnoresTheSettingsOfASync() {
    other.conf().set("spark.datasource.mixpanel.recheck_days", 7);

    assertThat(other.read().format("mixpanel").load().columns()).contains("event_id");
  }

  @Test
  void otherResourcesIgnoreTheSettingsOfEvents() {
    assertThat(other.read().format("mixpanel").load("cohorts").columns()).contains("name");
  }

  @Test
  void aViewTakesTheSettingsOfItsOwnSession() {
    besideTheirs(
        () -> {
          other.sql("CREATE TEMPORARY VIEW viewed USING mixpanel");
          assertThat(other.table("viewed").count()).isEqualTo(2);
        });
  }

  @Test
  void aCatalogTakesTheSettingsOfItsOwnSession() {
    other.conf().set("spark.sql.catalog.mp", MixpanelCatalog.class.getName());

    besideTheirs(() -> assertThat(other.table("mp.events").count()).isEqualTo(2));
  }

  @Test
  void aStreamsPlanHidesTheSessionsSecret() {
    Dataset<Row> stream = other.readStream().format("mixpanel").load();

    assertThat(stream.queryExecution().analyzed().treeString()).doesNotContain(MockMixpanel.SECRET);
  }

  @Test
  void aStreamTakesTheSettingsOfItsOwnSession() {
    besideTheirs(
        () -> {
          Dataset<Row> stream = other.readStream().format("mixpanel").load();
          assertThatCode(
                  () ->
                      stream
                          .writeStream()
                          .format("memory")
                          .queryName("streamed")
                          .trigger(Trigger.AvailableNow())
                          .start()
                          .awaitTermination())
              .doesNotThrowAnyException();
          assertThat(other.table("streamed").count()).isEqualTo(2);
        });
  }

  @Test
  void aStreamsPlanHidesAProxysPassword() {
    String proxy = "http://me:hunter2@127.0.0.1:1";
    DataStreamReader reader = spark().readStream().format("mixpanel").options(ours.connection());

    Sparks.withSettings(
        Map.of("spark.datasource.mixpanel.proxy", proxy),
        () ->
            assertThat(
                    reader.option("proxy", proxy).load().queryExecution().analyzed().treeString())
                .contains("proxy")
                .doesNotContain("hunter2"));
  }

  @Test
  void theDefaultDuckDbFileIsOfTheSessionsOwnProject() {
    besideTheirs(
        () -> {
          other.range(3).write().format("duckdb").option("table", "t").save();
          assertThat(other.read().format("duckdb").option("table", "t").load().count())
              .isEqualTo(3);
        });

    assertThat(home.resolve(".mp/data/" + ours.project() + ".db")).exists();
  }

  @Test
  void aWorkspaceLeavesTheActiveSessionAlone() {
    other.conf().set("spark.sql.datetime.java8API.enabled", "false");

    try (Workspace workspace = Workspace.builder().spark(other).inMemory().open();
        Stream<Row> rows = workspace.streamEvents(Fetch.all())) {
      assertThat(workspace.fetchEvents(Fetch.all()).rows()).isEqualTo(2);
      assertThat(rows.<Object>map(row -> row.getAs("event_time")))
          .hasOnlyElementsOfType(java.sql.Timestamp.class);
    }

    assertThat(SparkSession.active()).isSameAs(spark());
  }

  private void besideTheirs(Runnable action) {
    Sparks.withSettings(settingsOf(theirs), action);
    assertThat(theirs.requests()).isEmpty();
  }

  private static Map<String, String> settingsOf(MockMixpanel mixpanel) {
    return mixpanel.connection().entrySet().stream()
        .collect(
            toMap(option -> "spark.datasource.mixpanel." + option.getKey(), Map.Entry::getValue));
  }
}
