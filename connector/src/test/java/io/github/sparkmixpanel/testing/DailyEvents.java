package io.github.sparkmixpanel.testing;

import static io.github.sparkmixpanel.testing.MockMixpanel.parameter;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;

/** A project for a mock: each day has a Buy and a View at noon, whose insert ids name them. */
public final class DailyEvents {
  private DailyEvents() {}

  public static ResponseDefinitionBuilder answer(LoggedRequest request) {
    String names = requireNonNullElse(parameter(request, "event"), "Buy View");
    String body =
        ids(
                LocalDate.parse(parameter(request, "from_date")),
                LocalDate.parse(parameter(request, "to_date")))
            .stream()
            .filter(id -> names.contains(id.substring(11)))
            .map(DailyEvents::line)
            .collect(joining());
    return body.length() > 1400 ? Exports.gzipReply(Exports.gzip(body)) : Exports.reply(body);
  }

  /** Returns ids such as {@code 2026-01-01 Buy}. */
  public static List<String> ids(LocalDate from, LocalDate to) {
    return from.datesUntil(to.plusDays(1))
        .flatMap(day -> Stream.of(day + " Buy", day + " View"))
        .toList();
  }

  /** Returns the dates of every request so far, in order. */
  public static List<String> requested(MockMixpanel mixpanel) {
    return mixpanel.requests().stream()
        .map(request -> parameter(request, "from_date") + " to " + parameter(request, "to_date"))
        .sorted()
        .toList();
  }

  private static String line(String id) {
    long noon =
        LocalDate.parse(id.substring(0, 10)).atTime(12, 0).toInstant(ZoneOffset.UTC).toEpochMilli();
    return Exports.event(
            id.substring(11), "{\"time\":%s,\"$insert_id\":\"%s\",\"n\":1}".formatted(noon, id))
        + "\n";
  }
}
