package io.github.sparkmixpanel.sandbox;

import static io.github.sparkmixpanel.sandbox.ReportClient.event;
import static io.github.sparkmixpanel.sandbox.ReportClient.json;
import static io.github.sparkmixpanel.sandbox.ReportClient.sandboxOf;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class ListingRoutesTest {
  private static final String BEARER = "Bearer " + Sandbox.OAUTH_TOKEN;
  private static final String PROJECT = "project_id=" + Sandbox.PROJECT_ID;

  private final Sandbox.Builder builder =
      sandboxOf(
              List.of(
                  event("View", "03-08T09:00:00", "u1", "{'plan':'free'}"),
                  event("View", "03-08T10:00:00", "u2", "{'plan':'pro'}"),
                  event(
                      "Buy", "03-07T09:00:00", "u2", "{'plan':'pro','cart':[{'qty':1},{'qty':2}]}"),
                  event("Old", "01-01T09:00:00", "u2", "{}")))
          .profiles(
              today ->
                  Stream.of(
                      new Profile(
                          "u1",
                          (ObjectNode)
                              json("{'plan':'pro','age':30,'$created':'2025-01-01T00:00:00'}"))));

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "query/events/names?from_date=2000-01-01 | ['View','Buy']",
        "query/events/names?to_date=2025-01-02 | ['Old']",
        "query/events/names?limit=x | {'error':'limit must be a number, not x'}",
        "query/events/properties/top?event=Buy | {'cart':{'count':1},'plan':{'count':1}}",
        "query/events/properties/values?name=plan&limit=1 | ['pro']",
        "query/events/properties/values?name=cart | ['{\\'qty\\':1}','{\\'qty\\':2}']",
        "query/engage/properties? | {'status':'ok','results':{'plan':{'type':'string'},'age':{'type':'number'},'$created':{'type':'datetime'}}}",
        "query/funnels/list? | []",
        "app/projects/1234567/annotations? | {'status':'ok','results':[]}",
        "app/workspaces/7654321/bookmarks?v=2 | {'status':'ok','results':[]}"
      })
  void listsWhatTheProjectHolds(String path, String expected) throws Exception {
    try (Sandbox sandbox = builder.start()) {
      assertThat(OAuthClient.get(sandbox, "/api/" + path + "&" + PROJECT, BEARER).body())
          .isEqualTo(json(expected));
    }
  }

  @Test
  void countsTheMembersOfEachCohort() throws Exception {
    try (Sandbox sandbox = builder.start()) {
      JsonNode cohorts = ReportClient.send(sandbox, "POST", "cohorts/list?" + PROJECT, "").body();

      assertThat(
              cohorts
                  .valueStream()
                  .map(cohort -> cohort.get("name").asString() + " " + cohort.get("count")))
          .containsExactly("Paying 1", "United States 0");
    }
  }
}
