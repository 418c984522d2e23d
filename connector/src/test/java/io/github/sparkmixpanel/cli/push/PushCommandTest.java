package io.github.sparkmixpanel.cli.push;

import static com.github.tomakehurst.wiremock.client.WireMock.badRequest;
import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.cli.Run;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Sparks;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class PushCommandTest {
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @TempDir Path folder;

  @BeforeEach
  void store() {
    Sparks.spark()
        .sql(
            "SELECT 'Buy' AS event_name, TIMESTAMP '2026-01-01' AS event_time, concat('u', id) AS distinct_id FROM range(0, 2, 1, 1)")
        .write()
        .format("duckdb")
        .option("table", "orders")
        .save(folder + "/shop.db");
    mixpanel.answer(okJson("{\"status\":1,\"num_records_imported\":2}"));
  }

  @Test
  void itNeverTakesTheProjectFromTheEnvironment() {
    assertThat(push("y\n", Map.of(), "events", "--yes").failedWith(3))
        .contains("--project or --target");
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void aNoSendsNothing() {
    assertThat(push("n\n", Map.of(), "events", "--project", "77").failedWith(1))
        .contains("Send the 2 rows of 'orders'", "project 77", "Nothing was changed");
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void aDryRunDoesNotAsk() {
    assertThat(
            push("", Map.of(), "events", "--project", "77", "--dry-run")
                .succeeded()
                .json()
                .get("sent")
                .asInt())
        .isEqualTo(2);
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void aYesSendsToTheNamedProject() {
    assertThat(
            push("y\n", Map.of(), "events", "--project", "77")
                .succeeded()
                .json()
                .get("sent")
                .asInt())
        .isEqualTo(2);
    assertThat(mixpanel.parameters("project_id")).containsExactly("77");
  }

  @Test
  void profilesTakeTheirTokenFromAVariable() {
    assertThat(push("", Map.of(), "profiles", "--project", "77", "--yes").failedWith(3))
        .contains("MP_PROJECT_TOKEN");
    assertThat(
            push("n\n", Map.of("MP_PROJECT_TOKEN", "t0ken"), "profiles", "--project", "77")
                .failedWith(1))
        .contains("MP_PROJECT_TOKEN alone picks the project");

    Run run =
        push(
                "",
                Map.of("MP_PROJECT_TOKEN", "t0ken"),
                "profiles",
                "--project",
                "77",
                "--yes",
                "--operation",
                "set_once")
            .succeeded();

    assertThat(mixpanel.requests().get(0).getBodyAsString())
        .contains("\"$token\":\"t0ken\"", "$set_once");
    assertThat(run.out() + run.err()).doesNotContain("t0ken");
  }

  @Test
  void adviceNamesFlagsAsTheyAreTyped() {
    mixpanel.answer(
        badRequest().withBody("{\"num_records_imported\":1,\"failed_records\":[{\"index\":0}]}"));

    assertThat(push("", Map.of(), "events", "--project", "77", "--yes").err())
        .contains("set --rejected-rows skip and --rejected-path");
    assertThat(
            push("", Map.of(), "profiles", "--project", "77", "--dry-run", "--operation", "add")
                .err())
        .contains("or give --allow-repeats");
  }

  @Test
  void variablesWinOverTheActiveAccountAsForARead() {
    Map<String, String> variables = euVariablesBesideAUsAccount();

    Run run = push("y\n", variables, "events", "--project", "222").succeeded();

    assertThat(run.err())
        .contains("project 222 (region eu, account env-service-account)")
        .doesNotContain("wins over");
    assertThat(run.json().get("region").asString()).isEqualTo("eu");
    assertThat(mixpanel.parameters("project_id")).containsExactly("222");
    String login =
        mixpanel.requests().get(0).getHeader("Authorization").substring("Basic ".length());
    assertThat(Base64.getDecoder().decode(login)).asString().endsWith(MockMixpanel.SECRET);
  }

  @Test
  void aVariableThatNamesAnotherRegionThanTheActiveAccountIsRefused() {
    Map<String, String> variables = euVariablesBesideAUsAccount();

    Run run =
        Run.in(
            variables,
            "push",
            "profiles",
            "orders",
            "--path=" + folder + "/shop.db",
            "--project=222",
            "--dry-run");

    assertThat(run.failedWith(1)).contains("MP_REGION is eu", "'saved' is in the region us");
  }

  @Test
  void aQueryWithTwoColumnsOfOneNameIsRefused() {
    assertThat(pushQuery("SELECT *, 'Refund' AS event_name FROM orders").failedWith(3))
        .contains("two columns named 'event_name'");
  }

  @Test
  void aQueryWithAJsonColumnIsRefused() {
    assertThat(pushQuery("SELECT *, '{\"a\": \"b\"}'::JSON->'a' AS a FROM orders").failedWith(3))
        .contains("the column 'a' as JSON", "->>");
  }

  @Test
  void theRegionCanBeGiven() {
    Run run =
        push("", Map.of("MP_REGION", "eu"), "events", "--project=77", "--region=in", "--dry-run");

    assertThat(run.succeeded().json().get("region").asString()).isEqualTo("in");
  }

  @Test
  void aQuerysRowsAreSent() {
    String query = "SELECT 'Paid' AS event_name, event_time, distinct_id, 7::INT AS n FROM orders;";

    pushQuery(query).succeeded();

    assertThat(mixpanel.requests().get(0).getBodyAsString())
        .contains("\"event\":\"Paid\"", "\"n\":7");
  }

  @Test
  void aTableExcludesAQuery() {
    assertThat(push("", Map.of(), "events", "--query=FROM orders", "--project=77").failedWith(3))
        .contains("either a table or --query");
  }

  private Run pushQuery(String query) {
    return Run.in(
        Run.environmentOf(mixpanel),
        "push",
        "events",
        "--query=" + query,
        "--path=" + folder + "/shop.db",
        "--project=77",
        "--yes");
  }

  private Run push(String input, Map<String, String> variables, String what, String... flags) {
    List<String> arguments =
        Lists.plus(List.of("push", what, "orders", "--path", folder + "/shop.db"), List.of(flags));
    return Run.withInput(
        RawOptions.overlay(Run.environmentOf(mixpanel), variables),
        input,
        true,
        arguments.toArray(String[]::new));
  }

  private Map<String, String> euVariablesBesideAUsAccount() {
    Map<String, String> variables =
        Map.of("MP_REGION", "eu", "MP_CONFIG_PATH", folder + "/config.toml");
    Run.withInput(
            variables,
            "other",
            false,
            "account",
            "add",
            "saved",
            "--type=service_account",
            "--username=saved",
            "--region=us",
            "--secret-stdin")
        .succeeded();
    Run.in(variables, "account", "use", "saved").succeeded();
    return variables;
  }
}
