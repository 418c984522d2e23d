package io.github.sparkmixpanel.query.compute.source;

import io.github.sparkmixpanel.query.compute.Results;
import io.github.sparkmixpanel.query.compute.UserEvent;
import io.github.sparkmixpanel.query.compute.UserRules;
import io.github.sparkmixpanel.query.compute.UserState;
import io.github.sparkmixpanel.query.compute.rules.CompiledReport;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Streams sorted rows through the rules, a user at a time and each event once. */
public final class SortedEvents<R extends SortedRow<R>> {
  private final CompiledReport report;
  private final TimeScale scale;
  private final Supplier<@Nullable R> events;
  private final List<Results> results;
  private final UnseenNames unseen;

  /** The event after the one in hand, which was read to see whether it is a copy. */
  private @Nullable R ahead;

  private UserState user = new UserState("");
  private @Nullable UserRules rules;

  /** The supplier gives null after the last row. */
  public SortedEvents(CompiledReport report, TimeScale scale, Supplier<@Nullable R> events) {
    this.report = report;
    this.scale = scale;
    this.events = events;
    this.results = Stream.generate(Results::new).limit(report.periods()).toList();
    this.unseen =
        new UnseenNames(report.required(), report.settings().find(EngineGrammar.GROUP_KEY));
    this.ahead = events.get();
  }

  public UnseenNames unseen() {
    return unseen;
  }

  /** Returns those of each period. */
  public List<Results> results() {
    return results;
  }

  public void readAll() {
    while (ahead != null) {
      advance();
    }
  }

  /** Reads one more event. Returns false if there is none. */
  public boolean advance() {
    R event = ahead;
    if (event == null) {
      return false;
    }
    JsonNode properties = event.properties();
    for (ahead = events.get(); ahead != null && ahead.isCopyOf(event); ahead = events.get()) {
      properties = later(properties, ahead.properties());
    }
    if (rules == null) {
      user = new UserState(event.user());
      rules = report.forUser(user, results);
    }
    if (event.phase() == SortedRow.PROFILE) {
      if (ahead != null && ahead.hasUserOf(event)) {
        unseen.seeProfile(properties);
      }
      user.setProfile(properties);
    } else {
      UserEvent own = UserEvent.atMicros(event.name(), scale.toInstant(event.micros()), properties);
      unseen.see(own);
      if (event.phase() == SortedRow.BEHAVIOUR) {
        report.required().observe(user, own);
      } else {
        rules.accept(own);
      }
    }
    if (ahead == null || !ahead.hasUserOf(event)) {
      rules.finish();
      rules = null;
    }
    return true;
  }

  private static JsonNode later(JsonNode one, JsonNode other) {
    return other.path(ReadPlan.PROCESSED_AT).asDouble(0)
            >= one.path(ReadPlan.PROCESSED_AT).asDouble(0)
        ? other
        : one;
  }
}
