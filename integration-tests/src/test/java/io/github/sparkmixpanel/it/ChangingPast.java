package io.github.sparkmixpanel.it;

import io.github.sparkmixpanel.sandbox.Event;
import io.github.sparkmixpanel.sandbox.EventSource;
import io.github.sparkmixpanel.sandbox.Sandbox;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Changes the sandbox's past between a broken attempt at a day and its retry.
 *
 * <p>Only a fault of its own adds to a day or deletes from it. So every whole reply holds the day's
 * final events, and timing decides nothing but which merges they show.
 */
final class ChangingPast {
  /** A guest has events on one day and is never merged, so deleting one changes that day alone. */
  private static final String GUEST = "$device:";

  private static final int MERGES_PER_FAULT = 3;

  private final Sandbox sandbox;
  private final Set<LocalDate> daysWithDeletions = new HashSet<>();
  private final Set<String> servedOwners = new HashSet<>();
  private int imports;

  ChangingPast(Sandbox sandbox) {
    this.sandbox = sandbox;
  }

  /** Turns about one shopper in ten into a guest. */
  static EventSource withGuests(EventSource source) {
    return day ->
        source
            .on(day)
            .map(event -> event.distinctId().hashCode() % 10 == 0 ? asGuest(event, day) : event);
  }

  /** Takes the lines of a reply in the order of sending, before any of them is sent. */
  void onReply(LocalDate day, List<String> lines, FaultPlan.Turn turn) {
    List<JsonNode> events =
        lines.stream().map(line -> JsonMapper.shared().readTree(line).get("properties")).toList();
    synchronized (this) {
      events.forEach(event -> servedOwners.add(insertId(event) + " " + user(event)));
      turn.fault().ifPresent(fault -> change(day, events, fault));
    }
  }

  /** Returns whether some reply gave this event to this user. */
  synchronized boolean wasServed(EventRow row) {
    return servedOwners.contains(row.insertId() + " " + row.distinctId());
  }

  synchronized Set<LocalDate> daysWithDeletions() {
    return Set.copyOf(daysWithDeletions);
  }

  /** The first lines are the likeliest to reach Spark before the break, so they are changed. */
  private void change(LocalDate day, List<JsonNode> events, Fault fault) {
    List<String> users = events.stream().map(ChangingPast::user).distinct().toList();
    List<String> members = users.stream().filter(user -> !user.startsWith(GUEST)).toList();
    String survivor = members.get(members.size() - 1);
    members.subList(0, MERGES_PER_FAULT).forEach(member -> sandbox.merge(member, survivor));
    sandbox.importEvents(
        List.of(
            Event.of(
                "Imported",
                day.atStartOfDay(ZoneOffset.UTC).toInstant().plusMillis(imports),
                survivor,
                "import-" + imports++)));
    if (fault == Fault.TERMINATED_EARLY) {
      sandbox.deleteEvents(Set.of(insertId(events.get(0))));
      users.stream()
          .filter(user -> user.startsWith(GUEST))
          .findFirst()
          .ifPresent(sandbox::deleteUser);
      daysWithDeletions.add(day);
    }
  }

  private static Event asGuest(Event event, LocalDate day) {
    String id = GUEST + day + "-" + event.distinctId();
    return new Event(
        event.name(), event.time(), id, event.insertId(), event.processedAt(), event.properties());
  }

  private static String user(JsonNode properties) {
    return properties.get("distinct_id").stringValue();
  }

  private static String insertId(JsonNode properties) {
    return properties.get("$insert_id").stringValue();
  }
}
