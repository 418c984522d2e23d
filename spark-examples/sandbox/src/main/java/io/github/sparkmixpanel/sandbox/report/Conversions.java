package io.github.sparkmixpanel.sandbox.report;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.IntFunction;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** How many users of one segment reached each step of a funnel, and how long they took. */
final class Conversions {
  private final List<String> labels;
  private final long[] users;
  private final long[] millisFromPrevious;
  private final long[] millisFromStart;

  Conversions(List<String> labels) {
    this.labels = labels;
    users = new long[labels.size()];
    millisFromPrevious = new long[labels.size()];
    millisFromStart = new long[labels.size()];
  }

  /** Adds a user, given the event with which they reached each step. */
  void add(List<Occurrence> reached) {
    for (int step = 0; step < reached.size(); step++) {
      Instant time = reached.get(step).time();
      users[step]++;
      millisFromPrevious[step] +=
          Duration.between(reached.get(previous(step)).time(), time).toMillis();
      millisFromStart[step] += Duration.between(reached.get(0).time(), time).toMillis();
    }
  }

  boolean isEmpty() {
    return users[0] == 0;
  }

  JsonNode toJson() {
    return JsonNodeFactory.instance
        .objectNode()
        .set("count", byStep(step -> JsonNumbers.of((double) users[step])))
        .set("step_conv_ratio", byStep(step -> ratio(users[step], users[previous(step)])))
        .set("overall_conv_ratio", byStep(step -> ratio(users[step], users[0])))
        .set("avg_time", averageSeconds(millisFromPrevious))
        .set("avg_time_from_start", averageSeconds(millisFromStart));
  }

  private JsonNode averageSeconds(long[] millis) {
    return byStep(step -> ratio(millis[step], users[step] * 1000));
  }

  private JsonNode byStep(IntFunction<JsonNode> measure) {
    ObjectNode values = JsonNodeFactory.instance.objectNode();
    for (int step = 0; step < labels.size(); step++) {
      values.putObject((step + 1) + ". " + labels.get(step)).set("all", measure.apply(step));
    }
    return values;
  }

  /** The first step is measured against itself: a ratio of 1, in no time. */
  private static int previous(int step) {
    return Math.max(0, step - 1);
  }

  private static JsonNode ratio(long part, long whole) {
    return JsonNumbers.of(whole == 0 ? null : (double) part / whole);
  }
}
