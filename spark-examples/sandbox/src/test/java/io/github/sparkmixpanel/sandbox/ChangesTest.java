package io.github.sparkmixpanel.sandbox;

import static io.github.sparkmixpanel.sandbox.ReportClient.NOW;
import static io.github.sparkmixpanel.sandbox.ReportClient.between;
import static io.github.sparkmixpanel.sandbox.ReportClient.json;
import static io.github.sparkmixpanel.sandbox.ReportClient.query;
import static io.github.sparkmixpanel.sandbox.ReportClient.send;
import static io.github.sparkmixpanel.sandbox.ReportClient.sendTo;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.node.JsonNodeFactory;

class ChangesTest {
  private static final LocalDate FIRST = LocalDate.of(2025, 3, 1);
  private static final LocalDate TODAY = LocalDate.of(2025, 3, 10);

  private final ManualClock clock = new ManualClock();
  private Sandbox sandbox;

  @BeforeEach
  void start() throws IOException {
    List<Event> events =
        List.of(
            bought(-48, "phone", "1"),
            bought(-24, "ann", "2"),
            bought(-24, "bob", "3"),
            bought(1, "phone", "4"));
    sandbox =
        Sandbox.builder()
            .events(EventSource.of(events))
            .profiles(
                today ->
                    Stream.of("phone", "ann", "bob")
                        .map(id -> new Profile(id, JsonNodeFactory.instance.objectNode())))
            .clock(clock.inUtc())
            .start();
  }

  @AfterEach
  void stop() {
    sandbox.close();
  }

  @Test
  void aMergeRewritesOldAndLaterEventsAndKeepsTheFirstOriginal() throws Exception {
    assertThat(buyers()).isEqualTo(3);
    Stream<Event> begunBefore = sandbox.truth(FIRST, TODAY);

    sandbox.merge("phone", "ann");
    assertThat(truth()).containsExactly("1 ann phone", "2 ann", "3 bob");
    assertThat(buyers()).isEqualTo(2);

    sandbox.merge("ann", "bob");
    sandbox.merge("bob", "phone");
    clock.advance(Duration.ofHours(1));
    assertThat(truth()).containsExactly("1 bob phone", "2 bob ann", "3 bob", "4 bob phone");
    assertThat(sandbox.profiles()).map(Profile::distinctId).containsExactly("bob");
    assertThat(begunBefore).map(Event::distinctId).containsExactly("phone", "ann", "bob");
  }

  @Test
  void deletingAUserTakesAllTheirIdsButNothingThatArrivesLater() throws Exception {
    sandbox.merge("phone", "ann");
    sandbox.importEvents(List.of(bought(-72, "phone", "5")));

    sandbox.deleteUser("ann");
    assertThat(buyers()).isOne();
    sandbox.importEvents(List.of(bought(-72, "ann", "6")));
    clock.advance(Duration.ofHours(1));

    assertThat(truth()).containsExactly("6 ann", "3 bob", "4 ann phone");
    assertThat(sandbox.profiles()).map(Profile::distinctId).containsExactly("bob");
  }

  @Test
  void anImportLandsOnItsOldDayWithAProcessingTimeOfNow() throws Exception {
    clock.advance(Duration.ofMinutes(5));
    sandbox.importEvents(List.of(bought(-72, "eve", "5"), bought(-72, "eve", "6")));
    sandbox.deleteEvents(Set.of("2", "6"));

    assertThat(truth()).containsExactly("5 eve", "1 phone", "3 bob");
    assertThat(sandbox.truth(FIRST, TODAY.minusDays(3)))
        .map(Event::processedAt)
        .containsExactly(clock.instant());
  }

  @Test
  void anotherProcessMakesTheSameChangesOverHttp() throws Exception {
    String line =
        "{'event':'Buy','properties':{'time':1741082400000,'distinct_id':'%s','$insert_id':'5',%s}}";
    control(
        "import", "{'events':[" + line.formatted("eve", "'mp_processing_time_ms':1,'n':2") + "]}");
    control("merge", "{'from':'eve','into':'ann'}");
    control("delete-user", "{'distinct_id':'bob'}");
    control("delete-events", "{'insert_ids':['1']}");

    assertThat(truth()).containsExactly("5 ann eve", "2 ann");
    String day = "/sandbox/truth?from_date=2025-03-04&to_date=2025-03-04&time_in_ms=true";
    String rest = "'mp_processing_time_ms':%s,'n':2,'$distinct_id_before_identity':'eve'";
    assertThat(sendTo(sandbox, "GET", day, "").body())
        .isEqualTo(json(line.formatted("ann", rest.formatted(NOW.toEpochMilli()))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          merge         | {'from':'ann'}                                  | into must be text, not absent
          delete-user   | distinct_id=ann                                 | The body must be a JSON object
          delete-events | {'insert_ids':['1',2]}                          | Each insert id must be text, not 2
          import        | {'events':{}}                                   | events must be an array, not {}
          import        | {'events':[{'properties':{'time':1741082400}}]} | time must be in milliseconds
          """)
  void aBadChangeIsRefusedWhole(String change, String body, String error) throws Exception {
    assertThat(sendTo(sandbox, "POST", "/sandbox/" + change, body).refusal()).startsWith(error);
    assertThat(truth()).containsExactly("1 phone", "2 ann", "3 bob");
  }

  @Test
  void forgottenDaysAreGoneFromTheTruth() throws Exception {
    control("forget", "{'before':'2025-03-09'}");

    assertThat(truth()).containsExactly("2 ann", "3 bob");
  }

  @Test
  void anExportBeyondThePlansHistoryIsRefused() throws Exception {
    control("limit-history", "{'days':1}");

    ReportClient.Answer refused = export("2025-03-08", "2025-03-08");

    assertThat(refused.status()).isEqualTo(403);
    assertThat(refused.body().toString()).contains("exceeds 1 days into the past");
    assertThat(export("2025-03-09", "2025-03-09").status()).isEqualTo(200);
  }

  @Test
  void onlyTheNextAnswersAreShort() throws Exception {
    control("answer-short", "{'answers':1,'percent':0}");

    assertThat(export("2025-03-08", "2025-03-08").body().isMissingNode()).isTrue();
    assertThat(export("2025-03-08", "2025-03-08").body().has("event")).isTrue();
  }

  private ReportClient.Answer export(String from, String to) throws Exception {
    String query = "?project_id=1234567&limit=1&from_date=" + from + "&to_date=" + to;
    return sendTo(sandbox, "GET", "/api/2.0/export" + query, "");
  }

  private void control(String change, String body) throws Exception {
    assertThat(sendTo(sandbox, "POST", "/sandbox/" + change, body).status()).isEqualTo(200);
  }

  /** Each event as its insert id, its user and any original id. */
  private List<String> truth() {
    return sandbox
        .truth(FIRST, TODAY)
        .map(
            event ->
                String.join(
                        " ",
                        event.insertId(),
                        event.distinctId(),
                        event.properties().path(Event.ORIGINAL_ID).asString(""))
                    .strip())
        .toList();
  }

  private int buyers() throws Exception {
    String users = InsightsReportTest.USERS;
    return send(
            sandbox,
            "POST",
            "insights",
            query("bar", users, between("03-01", "03-10", "day"), "", ""))
        .series()
        .path("Buy [Unique Users]")
        .path("all")
        .intValue();
  }

  private static Event bought(int hoursFromNow, String user, String insertId) {
    return Event.of("Buy", NOW.plus(Duration.ofHours(hoursFromNow)), user, insertId);
  }
}
