package io.github.sparkmixpanel.it;

import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;

/** Deals faults to days beforehand, so that a seed decides them however the requests interleave. */
final class FaultPlan {
  private final Map<LocalDate, Deque<Fault>> faults = new HashMap<>();
  private final Map<LocalDate, Random> dice = new HashMap<>();

  /** What happens to one attempt. The dice order its rows and place its fault. */
  record Turn(Optional<Fault> fault, Random dice) {}

  /** Every kind comes equally often. A day gets at most one more than the average, rounded up. */
  FaultPlan(long seed, List<LocalDate> days, int count) {
    Random random = new Random(seed);
    for (LocalDate day : days) {
      faults.put(day, new ArrayDeque<>());
      dice.put(day, new Random(random.nextLong()));
    }
    List<LocalDate> places = new ArrayList<>();
    while (places.size() < count + days.size()) {
      places.addAll(days);
    }
    Collections.shuffle(places, random);
    for (int i = 0; i < count; i++) {
      faults.get(places.get(i)).add(Fault.values()[i % Fault.values().length]);
    }
  }

  synchronized Turn next(LocalDate day) {
    return new Turn(
        Optional.ofNullable(faults.get(day).poll()), new Random(dice.get(day).nextLong()));
  }

  synchronized int unserved() {
    return faults.values().stream().mapToInt(Deque::size).sum();
  }
}
