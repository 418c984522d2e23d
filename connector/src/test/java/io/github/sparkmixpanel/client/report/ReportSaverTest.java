package io.github.sparkmixpanel.client.report;

import static com.github.tomakehurst.wiremock.client.WireMock.aResponse;
import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static io.github.sparkmixpanel.testing.Replies.json;
import static io.github.sparkmixpanel.testing.Replies.reply;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.http.Fault;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.report.InlineReport.Shape;
import io.github.sparkmixpanel.client.report.ReportSaver.Saved;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.error.RequestException;
import io.github.sparkmixpanel.error.TransferException;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.testing.MockMixpanel;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

class ReportSaverTest {
  private static final InlineReport FUNNEL =
      new InlineReport("{\"sections\":{}}", Shape.FUNNEL_STEPS, List.of(), false, false);

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();

  private static ResponseDefinitionBuilder created(long id) {
    return reply("{'status':'ok','results':{'id':" + id + "}}");
  }

  private Saved save() {
    return ReportSaver.save(mixpanel.client(Map.of()), FUNNEL, "Checkout", null, null);
  }

  private List<String> calls() {
    return mixpanel.requests().stream()
        .map(request -> request.getMethod() + " " + request.getUrl())
        .toList();
  }

  private List<JsonNode> bodies() {
    return mixpanel.requests().stream()
        .map(request -> Json.parse(request.getBodyAsString()))
        .toList();
  }

  @Test
  void createsADashboardAndPutsTheReportOnIt() {
    mixpanel.answer(created(7), created(5_000_000_000L), created(7));
    assertThat(save()).isEqualTo(new Saved(5_000_000_000L, 7));
    String scope = " /api/app/projects/" + mixpanel.project();
    assertThat(calls())
        .containsExactly(
            "POST" + scope + "/dashboards",
            "POST" + scope + "/bookmarks",
            "PATCH" + scope + "/dashboards/7");
    assertThat(bodies())
        .containsExactly(
            json("{'title':'Checkout'}"),
            json(
                "{'v':2,'name':'Checkout','type':'funnels','params':{'sections':{}},'dashboard_id':7}"),
            json(
                "{'content':{'action':'create','content_type':'report','content_params':{'source_bookmark_id':5000000000}}}"));
  }

  @Test
  void usesAnExistingDashboardInAWorkspace() {
    mixpanel.answer(created(42), status(204));
    assertThat(
            ReportSaver.save(
                mixpanel.client(Map.of("workspace_id", "3")), FUNNEL, "Checkout", "Weekly", 9L))
        .isEqualTo(new Saved(42, 9));
    assertThat(calls())
        .containsExactly(
            "POST /api/app/workspaces/3/bookmarks", "PATCH /api/app/workspaces/3/dashboards/9");
    assertThat(bodies().get(0).path("description").asString()).isEqualTo("Weekly");
  }

  static Stream<ResponseDefinitionBuilder> unclearAnswers() {
    return Stream.of(
        status(500),
        status(503).withHeader("Retry-After", "0"),
        status(303).withHeader("Location", "/elsewhere"),
        reply("{'results':{'id':4"),
        aResponse().withFault(Fault.EMPTY_RESPONSE));
  }

  @ParameterizedTest
  @MethodSource("unclearAnswers")
  void neverCreatesTwice(ResponseDefinitionBuilder unclear) {
    mixpanel.answer(created(7), unclear, created(42));
    assertThatThrownBy(this::save)
        .isInstanceOf(TransferException.class)
        .hasMessageContainingAll("already created: dashboard 7", "may have taken effect");
    assertThat(calls()).hasSize(2);
  }

  @Test
  void waitsOutARateLimit() {
    mixpanel.answer(
        status(429).withHeader("Retry-After", "0"), created(7), created(42), created(7));
    assertThat(save()).isEqualTo(new Saved(42, 7));
  }

  @Test
  void aRefusalSaysWhatWasAlreadyCreated() {
    mixpanel.answer(created(7), created(42), reply("{'status':'error','error':'board is locked'}"));
    assertThatThrownBy(this::save)
        .isInstanceOf(RequestException.class)
        .hasMessageContainingAll("already created: dashboard 7 and bookmark 42", "board is locked");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {"{'id':7} | without \"results\"", "{'results':{}} | there is no id"})
  void aReplyWithoutAnIdStopsTheSave(String reply, String message) {
    mixpanel.answer(reply(reply));
    assertThatThrownBy(this::save).isInstanceOf(DataException.class).hasMessageContaining(message);
    assertThat(calls()).hasSize(1);
  }

  @Test
  void refusesBadArgumentsBeforeAnyRequest() {
    MixpanelClient client = mixpanel.client(Map.of());
    assertThatThrownBy(() -> ReportSaver.save(client, FUNNEL, " ", null, null))
        .hasMessageContaining("name is empty");
    assertThatThrownBy(() -> ReportSaver.save(client, FUNNEL, "N", null, 0L))
        .hasMessageContaining("dashboard id is 0");
    assertThat(calls()).isEmpty();
  }
}
