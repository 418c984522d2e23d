package io.github.sparkmixpanel.query.compute;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.MissingNode;

/** Numbers a user's sessions. One ends after the timeout has passed idle, and at midnight. */
public final class Sessions implements UserRules {
  private static final String START = "$session_start";
  private static final String END = "$session_end";

  /** Only Mixpanel's virtual events have these. */
  static final Set<String> VIRTUAL_PROPERTIES =
      Set.of("$duration_s", "$event_count", "$origin_start", "$origin_end");

  /** These are no activity of the user. They neither start a session nor keep one going. */
  private static final Set<String> PASSIVE =
      Set.of(
          "$identify",
          "$create_alias",
          "$merge",
          "$hotshard_events",
          "$campaign_delivery",
          "$campaign_bounced",
          "$campaign_marked_spam",
          "$message_suppressed",
          "$unsubscribe",
          "$journey_entered");

  private final UserRules rules;
  private final ProjectCalendar calendar;
  private final long timeout;
  private final boolean addsVirtualEvents;

  /** Passive events wait, because the session may turn out to have ended before them. */
  private final List<UserEvent> waiting = new ArrayList<>();

  private int number;
  private @Nullable UserEvent first;
  private UserEvent latest = UserEvent.atMicros("", 0, MissingNode.getInstance());
  private long midnight;

  Sessions(UserRules rules, ProjectCalendar calendar, long timeout, boolean addsVirtualEvents) {
    this.rules = rules;
    this.calendar = calendar;
    this.timeout = timeout;
    this.addsVirtualEvents = addsVirtualEvents;
  }

  public static boolean isVirtual(String name) {
    return name.equals(START) || name.equals(END);
  }

  public static boolean isPassive(String name) {
    return PASSIVE.contains(name);
  }

  @Override
  public void accept(UserEvent event) {
    if (first != null && (event.time() - latest.time() > timeout || event.time() >= midnight)) {
      endSession();
    }
    if (isPassive(event.name())) {
      waiting.add(event);
      if (first == null) {
        passWaiting();
      }
      return;
    }
    passWaiting();
    if (first == null) {
      first = event;
      number++;
      midnight = calendar.endOf(calendar.dayOf(event.time()));
      passVirtual(START, event, event);
    }
    latest = event;
    pass(event);
  }

  @Override
  public void finish() {
    endSession();
    rules.finish();
  }

  private void endSession() {
    if (first != null) {
      passVirtual(END, latest, first);
      first = null;
    }
    passWaiting();
  }

  /** A virtual event has the properties of its session's first. */
  private void passVirtual(String name, UserEvent at, UserEvent origin) {
    if (addsVirtualEvents) {
      rules.accept(new UserEvent(name, at.time(), at.micros(), origin.properties(), number));
    }
  }

  private void passWaiting() {
    waiting.forEach(this::pass);
    waiting.clear();
  }

  private void pass(UserEvent event) {
    if (!isVirtual(event.name())) {
      rules.accept(
          new UserEvent(event.name(), event.time(), event.micros(), event.properties(), number));
    }
  }
}
