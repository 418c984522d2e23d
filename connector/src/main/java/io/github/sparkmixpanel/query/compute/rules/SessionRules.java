package io.github.sparkmixpanel.query.compute.rules;

import static io.github.sparkmixpanel.client.table.ResultType.BIGINT;
import static io.github.sparkmixpanel.client.table.ResultType.STRING;
import static io.github.sparkmixpanel.client.table.ResultType.TIMESTAMP;

import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.query.compute.Cell;
import io.github.sparkmixpanel.query.compute.OptionScope;
import io.github.sparkmixpanel.query.compute.ReportRules;
import io.github.sparkmixpanel.query.compute.Results;
import io.github.sparkmixpanel.query.compute.Sessions;
import io.github.sparkmixpanel.query.compute.Tally;
import io.github.sparkmixpanel.query.compute.Timeline;
import io.github.sparkmixpanel.query.compute.UserEvent;
import io.github.sparkmixpanel.query.compute.UserRules;
import io.github.sparkmixpanel.query.compute.UserState;
import io.github.sparkmixpanel.query.parse.SharedGrammar;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A row for each session. None outlasts its day, so the range holds whole ones. */
final class SessionRules implements ReportRules {
  static final String END = "session_end";
  static final List<ResultColumn> COLUMNS =
      List.of(
          STRING.named("distinct_id"),
          TIMESTAMP.named("session_start"),
          TIMESTAMP.named(END),
          BIGINT.named("duration_seconds"),
          BIGINT.named("event_count"),
          STRING.named("first_event"),
          STRING.named("last_event"));

  private final Timeline timeline;

  SessionRules(ReportPeriod period) {
    timeline = Timeline.whole(period.dates(), period.calendar());
    OptionScope scope = period.scope(SharedGrammar.FROM_DATE, timeline);
    scope.useSessions();
    scope.read(timeline.start(), timeline.end(), List.of());
  }

  @Override
  public UserRules forUser(UserState user, Results results) {
    return new UserRules() {
      private @Nullable UserEvent first;
      private @Nullable UserEvent last;
      private long events;

      @Override
      public void accept(UserEvent event) {
        if (user.isAnonymous()
            || Sessions.isPassive(event.name())
            || !timeline.contains(event.time())) {
          return;
        }
        if (first == null || first.session() != event.session()) {
          finish();
          first = event;
          events = 0;
        }
        last = event;
        events++;
      }

      @Override
      public void finish() {
        if (first != null && last != null) {
          results.addRow(rowOf(user, first, last, events));
        }
      }
    };
  }

  @Override
  public Stream<List<@Nullable Object>> rows(List<String> segment, Map<Cell, Tally> cells) {
    return Stream.empty();
  }

  private static List<@Nullable Object> rowOf(
      UserState user, UserEvent first, UserEvent last, long events) {
    Instant start = Instant.EPOCH.plus(first.micros(), ChronoUnit.MICROS);
    Instant end = Instant.EPOCH.plus(last.micros(), ChronoUnit.MICROS);
    return new RowBuilder()
        .addAll(
            List.of(
                user.id(),
                start,
                end,
                Duration.between(start, end).toSeconds(),
                events,
                first.name(),
                last.name()))
        .build();
  }
}
