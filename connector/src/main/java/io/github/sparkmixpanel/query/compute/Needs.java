package io.github.sparkmixpanel.query.compute;

import io.github.sparkmixpanel.support.Lists;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What a report must read. Its rules note it here as they are compiled. */
public final class Needs {
  /**
   * The events of some names in a stretch of time, of which the end is left out.
   *
   * @param names empty for all
   */
  public record Window(long start, long end, Set<String> names) {
    private Window with(Window later) {
      Set<String> both = new TreeSet<>(names);
      both.addAll(later.names);
      return new Window(
          start,
          Math.max(end, later.end),
          names.isEmpty() || later.names.isEmpty() ? Set.of() : both);
    }
  }

  private final List<Window> windows = new ArrayList<>();
  private final List<Behaviour> behaviours = new ArrayList<>();

  // Each property, and the option that first asked for it.
  private final Map<String, String> eventProperties = new TreeMap<>();
  private final Map<String, String> profileProperties = new TreeMap<>();
  private boolean sessions;
  private boolean virtualEvents;

  /** Returns windows in the order of time, none of which touches another. */
  public List<Window> windows() {
    Deque<Window> merged = new ArrayDeque<>();
    for (Window next : windows.stream().sorted(Comparator.comparingLong(Window::start)).toList()) {
      boolean touches = !merged.isEmpty() && next.start() <= merged.getLast().end();
      merged.add(touches ? merged.removeLast().with(next) : next);
    }
    return List.copyOf(merged);
  }

  public Map<String, String> eventProperties() {
    return eventProperties;
  }

  public Map<String, String> profileProperties() {
    return profileProperties;
  }

  public boolean hasBehaviours() {
    return !behaviours.isEmpty();
  }

  /** Returns the names of the events that {@link #observe} must see, or empty for all. */
  public Set<String> behaviourNames() {
    return namesOrAll(Lists.map(behaviours, behaviour -> behaviour.event().name()));
  }

  /** Shows the cohorts and frequencies one of a user's events. */
  public void observe(UserState user, UserEvent event) {
    behaviours.forEach(behaviour -> behaviour.observe(user, event));
  }

  /** Puts the sessions' numbers and virtual events into what the rules see, if they need them. */
  public UserRules withSessions(UserRules rules, ProjectCalendar calendar, Duration timeout) {
    return sessions ? new Sessions(rules, calendar, timeout.toMillis(), virtualEvents) : rules;
  }

  void addWindow(long start, long end, Collection<String> names) {
    windows.add(new Window(start, end, namesOrAll(names)));
  }

  void addSessions(boolean withVirtualEvents) {
    sessions = true;
    virtualEvents |= withVirtualEvents;
  }

  boolean hasSessions() {
    return sessions;
  }

  Behaviour addBehaviour(
      EventMatcher event, Timeline timeline, @Nullable String property, Statistic statistic) {
    Behaviour behaviour = new Behaviour(behaviours.size(), event, timeline, property, statistic);
    behaviours.add(behaviour);
    addWindow(timeline.start(), timeline.end(), List.of(event.name()));
    return behaviour;
  }

  private static Set<String> namesOrAll(Collection<String> names) {
    return names.stream().anyMatch(UserEvent.ANY::contains) ? Set.of() : new TreeSet<>(names);
  }
}
