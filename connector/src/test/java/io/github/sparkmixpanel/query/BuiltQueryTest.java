package io.github.sparkmixpanel.query;

import static io.github.sparkmixpanel.testing.Replies.reply;
import static io.github.sparkmixpanel.testing.Sparks.plan;
import static io.github.sparkmixpanel.testing.Sparks.withSettings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.QueryResult;
import io.github.sparkmixpanel.SavedReport;
import io.github.sparkmixpanel.SqlResult;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.error.QueryValidationException;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.testing.MockMixpanel;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Built queries through Spark and through the Workspace. */
class BuiltQueryTest {
  private static final InsightsQuery LOGINS = InsightsQuery.of("Login").where("country = 'US'");

  private static final String REPLY =
      """
      {'computed_at': '2026-01-03T08:00:00+00:00', 'headers': ['$metric'], 'meta': {'sub_query_count': 1},
       'date_range': {'from_date': '2026-01-01T00:00:00-08:00', 'to_date': '2026-01-02T23:59:59-08:00'},
       'series': {'Login': {'2026-01-01T00:00:00-08:00': 3, '2026-01-02T00:00:00-08:00': 4}}}
      """;

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();

  @Test
  void explainShowsTheBookmarkWithoutARequest() {
    Dataset<Row> report = mixpanel.read().options(LOGINS.toOptions()).load();

    assertThat(plan(report)).contains("1 request", LOGINS.toBookmarkJson());
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void twoActionsPayOnce() {
    mixpanel.answer(reply(REPLY));
    Dataset<Row> report = mixpanel.read().options(LOGINS.toOptions()).load();

    assertThat(report.takeAsList(1)).hasSize(1);
    assertThat(report.count()).isEqualTo(2);
    assertThat(mixpanel.requests()).hasSize(1);
  }

  @Test
  void fromDateAloneEndsOnTheCallersToday() {
    LocalDate before = LocalDate.now();
    String bookmark = LOGINS.from(LocalDate.of(2025, 1, 1)).toBookmarkJson();

    assertThat(Json.parse(bookmark).at("/sections/time/0/value/1").asString())
        .isIn(before.toString(), LocalDate.now().toString());
  }

  @Test
  void aReadsPeriodWinsOverTheSessions() {
    withSettings(
        Map.of(
            "spark.datasource.mixpanel.from_date",
            "2025-01-01",
            "spark.datasource.mixpanel.chunk_days",
            "3"),
        () -> {
          assertThat(plan(mixpanel.read().options(LOGINS.toOptions()).load()))
              .contains("2025-01-01");
          assertThat(plan(mixpanel.read().options(LOGINS.last(7).toOptions()).load()))
              .contains(LOGINS.last(7).toBookmarkJson());
        });
  }

  @Test
  void aWorkspaceGivesTheRowsAndMixpanelsNotes() {
    mixpanel.answer(reply(REPLY));
    LocalDate first = LocalDate.of(2026, 1, 1);

    try (Workspace workspace = Workspace.builder().options(mixpanel.connection()).open()) {
      assertThat(workspace.query(LOGINS))
          .isEqualTo(
              new QueryResult(
                  new SqlResult(
                      List.of("date", "event", "count"),
                      List.of(
                          List.of(first, "Login", 3.0), List.of(first.plusDays(1), "Login", 4.0))),
                  Optional.of("2026-01-03T08:00:00+00:00"),
                  Optional.of(first),
                  Optional.of(first.plusDays(1)),
                  List.of("$metric"),
                  "{\"sub_query_count\":1}"));
      assertThat(workspace.path().orElseThrow()).doesNotExist();
    }
  }

  @Test
  void aWorkspaceSavesOnlyAValidReport() {
    mixpanel.answer(reply("{'results': {'id': 7}}"), reply("{'results': {'id': 8}}"));

    try (Workspace workspace = Workspace.builder().options(mixpanel.connection()).open()) {
      assertThatThrownBy(() -> workspace.saveReport(LOGINS.last(0), "Logins"))
          .isInstanceOf(QueryValidationException.class);
      assertThat(workspace.saveReport(LOGINS, "Logins")).isEqualTo(new SavedReport(8, 7));
    }

    assertThat(mixpanel.requests()).hasSize(3);
    assertThat(Json.parse(mixpanel.requests().get(1).getBody()).get("params"))
        .isEqualTo(Json.parse(LOGINS.toBookmarkJson()));
  }

  @Test
  void theBuildersGiveTheOptionsOfSparksEngine() {
    FunnelQuery funnel =
        FunnelQuery.of("A", "B").source("events").sourceDateColumn("day").identitiesSource("ids");

    assertThat(funnel.toOptions())
        .containsAllEntriesOf(Map.of("source_date_column", "day", "identities_source", "ids"));
    assertThat(funnel.attributeToLast().toOptions()).containsEntry("attribution", "last");
    assertThat(funnel.attributeToStep(2).toOptions()).containsEntry("attribution", "step_2");
  }
}
