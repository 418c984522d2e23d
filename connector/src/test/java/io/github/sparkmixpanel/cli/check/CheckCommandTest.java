package io.github.sparkmixpanel.cli.check;

import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static io.github.sparkmixpanel.testing.MockMixpanel.field;
import static io.github.sparkmixpanel.testing.MockMixpanel.parameter;
import static io.github.sparkmixpanel.testing.Replies.reply;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import io.github.sparkmixpanel.cli.Run;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.testing.Exports;
import io.github.sparkmixpanel.testing.MockMixpanel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CheckCommandTest {
  /** Every name and value in the mock's data holds this, and no output may. */
  private static final String PRIVATE = "private";

  private static final String DAY = "2026-01-01";
  private static final long NOON = Exports.NOON * 1000;

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();

  @Test
  void everyAssumptionHoldsWithinTheAnnouncedRequests() {
    mixpanel.answer(CheckCommandTest::asAssumed);

    Run run = check().succeeded();

    assertThat(verdicts(run))
        .hasSize(Assumption.values().length)
        .allSatisfy((name, verdict) -> assertThat(verdict).as(name).isEqualTo("holds"));
    assertThat(run.err()).contains("at most 6 exports and 5 queries");
    assertThat(mixpanel.requests())
        .hasSize(ProjectCheck.MOST_EXPORTS + ProjectCheck.MOST_QUERIES)
        .filteredOn(CheckCommandTest::isExport)
        .hasSize(ProjectCheck.MOST_EXPORTS)
        .allMatch(request -> parameter(request, "limit") != null)
        .anyMatch(request -> request.getUrl().length() > 3900);
  }

  @Test
  void everyAssumptionCanFail() {
    mixpanel.answer(CheckCommandTest::otherwise);

    Run run = check();

    assertThat(run.failedWith(1)).contains("docs/reference/assumptions.md");
    assertThat(verdicts(run))
        .hasSize(Assumption.values().length)
        .allSatisfy((name, verdict) -> assertThat(verdict).as(name).isEqualTo("fails"));
    assertThat(run.out()).contains("UTC-08:00", "HTTP 414");
  }

  @ParameterizedTest
  @ValueSource(ints = {402, 429, 503})
  void aRefusalForAnotherReasonProvesNothingAndIsNotRetried(int status) {
    mixpanel.answer(status(status).withBody(PRIVATE));

    assertThat(verdicts(check().succeeded()).values()).containsOnly("could not tell");
    assertThat(mixpanel.requests()).map(request -> request.getUrl()).doesNotHaveDuplicates();
  }

  @Test
  void anEmptyProjectProvesLittle() {
    mixpanel.answer(
        request ->
            isExport(request)
                ? Exports.reply("")
                : request.getUrl().contains("/engage?") ? page("s", 0) : asAssumed(request));

    Run run = check().succeeded();

    assertThat(verdicts(run))
        .containsEntry("time_zone", "could not tell")
        .containsEntry("profile_pages", "could not tell")
        .containsEntry("profile_ids", "could not tell");
    assertThat(run.out()).contains(DAY + " has no events");
  }

  @ParameterizedTest
  @CsvSource({"-8, holds", "0, fails", "1, fails"})
  void theTimesAreJudgedInTheGivenZone(int hours, String verdict) {
    mixpanel.answer(
        request ->
            mixpanel.requests().size() == 1 ? Exports.reply(event(hours).repeat(3)) : status(402));

    assertThat(verdicts(check("--project-timezone", "US/Pacific")))
        .containsEntry("time_zone", verdict);
  }

  @Test
  void refusedCredentialsEndItAtOnceAndNoMessageIsPassedOn() {
    mixpanel.answer(Exports.reply(event(0)), status(401).withBody(PRIVATE + MockMixpanel.SECRET));

    assertThat(check().failedWith(2)).contains("refused the credentials");
    assertThat(mixpanel.requests()).hasSize(2);
  }

  @Test
  void aDryRunOrABadFlagSendsNothing() {
    assertThat(check("--dry-run").succeeded().err()).contains("at most 6 exports");
    assertThat(check("--project-timezone", "Mars").failedWith(3)).contains("--project-timezone");
    assertThat(Run.in(Run.environmentOf(mixpanel), "check", "--date", "today").failedWith(3))
        .contains("not over");
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void theDocsHaveARowForEachCheck() throws IOException {
    String docs = Files.readString(Path.of("../docs/reference/assumptions.md"));

    assertThat(Assumption.values())
        .allSatisfy(
            assumption -> assertThat(docs).contains("| `" + Spelling.of(assumption) + "` |"));
  }

  private Run check(String... flags) {
    Run run =
        Run.in(
            Run.environmentOf(mixpanel),
            Stream.concat(Stream.of("check", "--date", DAY, "-f", "json"), Stream.of(flags))
                .toArray(String[]::new));
    assertThat(run.out() + run.err()).doesNotContain(PRIVATE, MockMixpanel.SECRET);
    return run;
  }

  private static Map<String, String> verdicts(Run run) {
    return run.json()
        .valueStream()
        .collect(
            toMap(row -> row.get("assumption").asString(), row -> row.get("verdict").asString()));
  }

  private static ResponseDefinitionBuilder asAssumed(LoggedRequest request) {
    if (isExport(request)) {
      return Exports.reply(event(0).repeat(3));
    } else if (request.getUrl().contains("/engage/properties")) {
      return reply("{'results':{'private':{'type':'string'}}}");
    } else if (request.getUrl().contains("/insights")) {
      return reply("{'headers':['$event'],'series':{'private':{'2026-01-01T00:00:00Z':3}}}");
    } else if (field(request, "distinct_ids") != null) {
      return page("t", 1, 1);
    }
    return field(request, "page") == null ? page("s", 3, 1, 2) : page("s", 3, 3);
  }

  private static ResponseDefinitionBuilder otherwise(LoggedRequest request) {
    if (!isExport(request)) {
      if (!request.getUrl().contains("/engage?")) {
        return reply("{'series':'private','results':'private'}");
      }
      return field(request, "distinct_ids") == null ? page("s", 2, 1, 2) : page("t", 0);
    } else if (parameter(request, "where") != null) {
      return Exports.reply("");
    } else if (parameter(request, "event") != null) {
      return status(414).withBody(request.getUrl());
    } else if (!parameter(request, "to_date").equals(DAY)) {
      return status(400).withBody("to_date cannot be later than today");
    } else if (!parameter(request, "from_date").equals(DAY)) {
      return status(400).withBody("The range is too long");
    }
    return Exports.reply(event(-8).repeat(3) + Exports.event(1));
  }

  private static boolean isExport(LoggedRequest request) {
    return request.getUrl().contains("/export");
  }

  private static String event(int hoursFromUtc) {
    String properties =
        "{'time':%s,'mp_processing_time_ms':%s,'private':7}"
            .formatted(NOON + Duration.ofHours(hoursFromUtc).toMillis(), NOON + 900);
    return Exports.event(PRIVATE, Exports.json(properties)) + "\n";
  }

  private static ResponseDefinitionBuilder page(String session, int total, Integer... ids) {
    return reply(
        "{'session_id':'%s','page_size':2,'total':%s,'results':%s}"
            .formatted(
                session,
                total,
                Stream.of(ids).map(id -> "{'$distinct_id':'private" + id + "'}").toList()));
  }
}
