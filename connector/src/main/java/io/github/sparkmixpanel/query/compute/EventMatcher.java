package io.github.sparkmixpanel.query.compute;

import java.util.function.BiPredicate;

/** An event's name and its filters, as a metric, a step or a cohort gives them. */
public final class EventMatcher {
  private final String name;
  private final boolean takesAnyName;
  private final BiPredicate<UserState, UserEvent> filter;

  EventMatcher(String name, BiPredicate<UserState, UserEvent> filter) {
    this.name = name;
    this.takesAnyName = UserEvent.ANY.contains(name);
    this.filter = filter;
  }

  public String name() {
    return name;
  }

  public boolean takesAnyName() {
    return takesAnyName;
  }

  public boolean matches(UserState user, UserEvent event) {
    return (takesAnyName ? isActivity(event.name()) : name.equals(event.name()))
        && filter.test(user, event);
  }

  /**
   * Matches only at the instant of the user's first match, which {@link RequiredData#observe}
   * finds.
   */
  EventMatcher atFirstTime() {
    return new EventMatcher(
        name,
        (user, event) ->
            Long.valueOf(event.micros()).equals(user.firstTimes().get(this))
                && filter.test(user, event));
  }

  private static boolean isActivity(String name) {
    return !Sessions.isVirtual(name) && !Sessions.isPassive(name);
  }
}
