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
public final class RequiredData {
  /**
   * The events of some names in a stretch of time, of which the end is left out.
   *
   * @param start {@link #EVER} for all history
   * @param names empty for all
   */
  public record Window(long start, long end, Set<String> names) {
    public static final long EVER = Long.MIN_VALUE;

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

  private final List<EventMatcher> firstTimes = new ArrayList<>();

  // Each name, and the option that first asked for it.
  private final Map<String, String> eventNames = new TreeMap<>();
  private final Map<String, String> eventProperties = new TreeMap<>();
  private final Map<String, String> profileProperties = new TreeMap<>();
  private boolean sessions;
  private boolean virtualEvents;

  /** Returns all that must be read, in the order of time. No two windows overlap. */
  public List<Window> windows() {
    if (firstTimes.isEmpty()) {
      return datedWindows();
    }
    Set<String> names = namesOrAll(Lists.map(firstTimes, EventMatcher::name));
    List<Window> all = new ArrayList<>();
    long start = Window.EVER;
    for (Window dated : datedWindows()) {
      all.add(new Window(start, dated.start(), names));
      all.add(dated.with(new Window(dated.start(), dated.end(), names)));
      start = dated.end();
    }
    return all;
  }

  /** Leaves out the history in which first times are looked for. */
  public List<Window> datedWindows() {
    Deque<Window> merged = new ArrayDeque<>();
    for (Window next : windows.stream().sorted(Comparator.comparingLong(Window::start)).toList()) {
      boolean touches = !merged.isEmpty() && next.start() <= merged.getLast().end();
      merged.add(touches ? merged.removeLast().with(next) : next);
    }
    return List.copyOf(merged);
  }

  public Map<String, String> eventNames() {
    return eventNames;
  }

  public Map<String, String> eventProperties() {
    return eventProperties;
  }

  public Map<String, String> profileProperties() {
    return profileProperties;
  }

  public boolean hasBehaviours() {
    return !behaviours.isEmpty() || !firstTimes.isEmpty();
  }

  /** Returns the names of the events that {@link #observe} must see, or empty for all. */
  public Set<String> behaviourNames() {
    return namesOrAll(
        Lists.map(
            Lists.plus(Lists.map(behaviours, Behaviour::event), firstTimes), EventMatcher::name));
  }

  /** Shows the cohorts, the frequencies and the first times one of a user's events. */
  public void observe(UserState user, UserEvent event) {
    behaviours.forEach(behaviour -> behaviour.observe(user, event));
    for (EventMatcher first : firstTimes) {
      if (!user.isAnonymous() && first.matches(user, event)) {
        user.firstTimes().putIfAbsent(first, event.micros());
      }
    }
  }

  /** Puts the sessions' numbers and virtual events into what the rules see, if they need them. */
  public UserRules withSessions(UserRules rules, ProjectCalendar calendar, Duration timeout) {
    return sessions ? new Sessions(rules, calendar, timeout.toMillis(), virtualEvents) : rules;
  }

  void addWindow(long start, long end, Collection<String> names) {
    windows.add(new Window(start, end, namesOrAll(names)));
  }

  void addFirstTime(EventMatcher event) {
    firstTimes.add(event);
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
