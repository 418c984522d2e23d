package io.github.sparkmixpanel.query.compute;

/** An event's name and its filters, as a metric, a step or a cohort gives them. */
public final class EventMatcher {
  private final String name;
  private final boolean takesAnyName;
  private final Condition filter;

  EventMatcher(String name, Condition filter) {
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
    return (takesAnyName ? !Sessions.isVirtual(event.name()) : name.equals(event.name()))
        && filter.test(user, event);
  }
}
