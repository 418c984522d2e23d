package io.github.sparkmixpanel.query.compute.rules;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The counting rules once more, as plain searches of a user's whole history. */
final class NaiveRules {
  static final long HOUR = 3_600_000;
  static final long DAY = 24 * HOUR;

  record Seen(String user, String name, long time, int size) {
    long day() {
      return Math.floorDiv(time, DAY);
    }
  }

  /** A funnel whose events are more than the grace apart. X excludes everywhere, if at all. */
  record FunnelSpec(
      List<String> steps, long window, boolean excludes, boolean holdsSize, boolean anyOrder) {}

  /** The steps that were reached, and the position from which the user may enter again. */
  private record Attempt(List<Seen> steps, int next) {}

  private NaiveRules() {}

  static List<List<Seen>> firstAttempt(
      List<Seen> history, FunnelSpec funnel, long start, long end) {
    return attempts(history, funnel, start, end).stream()
        .min(Comparator.comparingLong(steps -> steps.get(0).time()))
        .stream()
        .toList();
  }

  static List<List<Seen>> attempts(List<Seen> history, FunnelSpec funnel, long start, long end) {
    List<List<Seen>> all = new ArrayList<>();
    for (List<Seen> lane :
        history.stream()
            .collect(groupingBy(seen -> funnel.holdsSize() ? seen.size() : 0))
            .values()) {
      int at = 0;
      while (at < lane.size()) {
        Seen seen = lane.get(at);
        boolean enters =
            funnel.anyOrder()
                ? funnel.steps().contains(seen.name())
                : funnel.steps().get(0).equals(seen.name());
        if (enters && seen.time() >= start && seen.time() < end) {
          Attempt attempt = attempt(lane, at, funnel);
          all.add(attempt.steps());
          at = attempt.next();
        } else {
          at++;
        }
      }
    }
    return all;
  }

  private static Attempt attempt(List<Seen> lane, int entry, FunnelSpec funnel) {
    List<Seen> reached = new ArrayList<>(List.of(lane.get(entry)));
    List<String> left = new ArrayList<>(funnel.steps());
    left.remove(lane.get(entry).name());
    for (int at = entry + 1; at < lane.size(); at++) {
      Seen seen = lane.get(at);
      if (seen.time() - lane.get(entry).time() >= funnel.window()) {
        return new Attempt(reached, at);
      } else if (funnel.anyOrder() ? left.contains(seen.name()) : left.get(0).equals(seen.name())) {
        left.remove(seen.name());
        reached.add(seen);
        if (left.isEmpty()) {
          return new Attempt(reached, funnel.anyOrder() ? at + 1 : at);
        }
      } else if (funnel.excludes() && seen.name().equals("X")) {
        return new Attempt(reached, at + 1);
      }
    }
    return new Attempt(reached, lane.size());
  }

  /** Returns the daily buckets of the returns after a birth. */
  static Set<Long> returns(List<Seen> history, Seen birth, String name, boolean byCalendar) {
    return history.stream()
        .filter(seen -> seen.name().equals(name) && seen.time() > birth.time())
        .map(seen -> byCalendar ? seen.day() - birth.day() : (seen.time() - birth.time()) / DAY)
        .collect(toSet());
  }

  static boolean isRetained(Set<Long> returns, long bucket, String mode) {
    return switch (mode) {
      case "carry_back" -> returns.stream().anyMatch(each -> each >= bucket);
      case "carry_forward" -> returns.stream().anyMatch(each -> each <= bucket);
      case "consecutive_forward" -> LongStream.rangeClosed(0, bucket).allMatch(returns::contains);
      default -> returns.contains(bucket);
    };
  }

  static List<List<Seen>> sessions(List<Seen> history, long timeout) {
    List<List<Seen>> sessions = new ArrayList<>();
    for (int at = 0; at < history.size(); at++) {
      Seen seen = history.get(at);
      if (at == 0
          || seen.time() - history.get(at - 1).time() > timeout
          || seen.day() != history.get(at - 1).day()) {
        sessions.add(new ArrayList<>());
      }
      sessions.get(sessions.size() - 1).add(seen);
    }
    return sessions;
  }

  /** Returns the steps around the first A, each as its place and name. */
  static List<String> flow(List<Seen> history, int reverse, int forward, String hidden) {
    List<String> names =
        history.stream().map(Seen::name).filter(name -> !name.equals(hidden)).toList();
    int anchor = names.indexOf("A");
    return IntStream.rangeClosed(
            Math.max(0, anchor - reverse), Math.min(names.size(), anchor + forward))
        .filter(at -> anchor >= 0)
        .mapToObj(
            at -> (at - anchor + reverse) + " " + (at == names.size() ? "DROPOFF" : names.get(at)))
        .toList();
  }
}
