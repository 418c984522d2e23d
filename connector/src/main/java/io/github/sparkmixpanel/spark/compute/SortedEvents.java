package io.github.sparkmixpanel.spark.compute;

import io.github.sparkmixpanel.query.compute.Results;
import io.github.sparkmixpanel.query.compute.UserRules;
import io.github.sparkmixpanel.query.compute.UserState;
import io.github.sparkmixpanel.query.compute.rules.CompiledReport;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * Streams one partition's sorted events through the rules, a user at a time and each event once.
 */
final class SortedEvents {
  private final CompiledReport report;
  private final Supplier<@Nullable PackedEvent> events;
  private final List<Results> results;

  /** The event after the one in hand, which was read to see whether it is a copy. */
  private @Nullable PackedEvent ahead;

  private UserState user = new UserState("");
  private @Nullable UserRules rules;

  SortedEvents(CompiledReport report, Iterator<byte[]> blocks) {
    this.report = report;
    this.events = BlockShuffle.merge(blocks);
    this.results = Stream.generate(Results::new).limit(report.periods()).toList();
    this.ahead = events.get();
  }

  /** Returns those of each period. */
  List<Results> results() {
    return results;
  }

  /** Reads one more event. Returns false if there is none. */
  boolean advance() {
    PackedEvent event = ahead;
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
    switch (event.phase()) {
      case PackedEvent.PROFILE -> user.setProfile(properties);
      case PackedEvent.BEHAVIOUR -> report.needs().observe(user, event.withProperties(properties));
      default -> rules.accept(event.withProperties(properties));
    }
    if (ahead == null || !ahead.hasUserOf(event)) {
      rules.finish();
      rules = null;
    }
    return true;
  }

  private static JsonNode later(JsonNode one, JsonNode other) {
    return other.path(ReportInput.PROCESSED_AT).asDouble(0)
            >= one.path(ReportInput.PROCESSED_AT).asDouble(0)
        ? other
        : one;
  }
}
