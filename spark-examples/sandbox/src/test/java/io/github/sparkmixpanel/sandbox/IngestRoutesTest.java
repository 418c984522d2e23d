package io.github.sparkmixpanel.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * What the sandbox does with a careless client. The connector's own writes are tested against it
 * elsewhere.
 */
class IngestRoutesTest {
  private static final LocalDate DAY = LocalDate.of(2025, 3, 4);

  private Sandbox sandbox;

  @BeforeEach
  void start() throws IOException {
    sandbox =
        Sandbox.builder().events(day -> Stream.empty()).profiles(today -> Stream.empty()).start();
  }

  @AfterEach
  void stop() {
    sandbox.close();
  }

  @Test
  void anImportStoresItsValidEventsAndListsTheOthers() throws Exception {
    String event =
        "{'event':'Buy','properties':{'time':1741046400,'distinct_id':'%s','$insert_id':'%s','note':'"
            + "é".repeat(200)
            + "'}}";

    HttpResponse<String> reply =
        send(
            "POST",
            "/import?strict=1",
            String.join(
                "\n",
                event.formatted("null", "a"),
                event.formatted("ann", "b"),
                event.formatted("ann", "c:d")));

    assertThat(reply.statusCode()).isEqualTo(400);
    assertThat(reply.body()).contains("\"num_records_imported\":1", "\"index\":0", "\"index\":2");
    assertThat(sandbox.truth(DAY, DAY))
        .map(
            stored ->
                stored.properties().get("$city").asString()
                    + stored.properties().get("note").asString().length())
        .containsExactly("Loopback127");
    assertThat(send("POST", "/import?strict=1", "{}\n".repeat(2001)).statusCode()).isEqualTo(400);
    assertThat(send("POST", "/import?strict=1", " ".repeat(3 << 20)).statusCode()).isEqualTo(413);
  }

  @Test
  void anUpdateWithAWrongTokenIsDroppedWithoutAnError() throws Exception {
    String add = "{'$token':'%s','$distinct_id':'ann','$add':{'n':2}}";
    HttpResponse<String> reply =
        send(
            "POST",
            "/engage",
            "[%1$s,%1$s,%2$s]"
                .formatted(add.formatted(Sandbox.PROJECT_TOKEN), add.formatted("wrong")));

    assertThat(reply.body()).isEqualTo("1");
    assertThat(sandbox.profiles())
        .singleElement()
        .asString()
        .contains("\"n\":4", "Loopback", "$last_seen");
    assertThat(sandbox.requests().toString()).doesNotContain(Sandbox.PROJECT_TOKEN);
  }

  @Test
  void aVerboseUpdateReportsABadRecord() throws Exception {
    assertThat(send("POST", "/engage?verbose=1", "[{}]").body()).contains("\"status\":0");
  }

  @Test
  void aLookupTableIsReplacedWholeOrNotAtAll() throws Exception {
    String path = "/lookup-tables/55b4fb2b-e8de-466c-930f-8b36640b9b5e";

    assertThat(send("PUT", path, "id,title\r\na,'x,''y''z'\r\nb,").statusCode()).isEqualTo(200);
    assertThat(send("PUT", path, "id,title\na,x\na,y\n").statusCode()).isEqualTo(400);
    assertThat(send("PUT", "/lookup-tables/other", "id,title\n").statusCode()).isEqualTo(404);
    assertThat(sandbox.lookupTable())
        .containsExactly(List.of("id", "title"), List.of("a", "x,\"y\"z"), List.of("b", ""));
  }

  private HttpResponse<String> send(String method, String path, String singleQuoted)
      throws Exception {
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(
                    URI.create(
                        sandbox.baseUrl()
                            + path
                            + (path.contains("?") ? "&" : "?")
                            + "project_id="
                            + Sandbox.PROJECT_ID))
                .header("Authorization", "Bearer " + Sandbox.OAUTH_TOKEN)
                .method(
                    method, HttpRequest.BodyPublishers.ofString(singleQuoted.replace('\'', '"')))
                .build(),
            HttpResponse.BodyHandlers.ofString());
  }
}
