package io.github.sparkmixpanel.option;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Makes column names distinct when case is ignored. */
public final class DistinctNames {
  private DistinctNames() {}

  /**
   * Adds {@code _2}, {@code _3} and so on to each name that is taken or came earlier. A name that
   * is free is never given away to another.
   */
  public static List<String> of(List<String> wanted, Collection<String> taken) {
    Set<String> used = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    used.addAll(taken);
    used.add("");
    List<Integer> clashes = new ArrayList<>();
    for (int i = 0; i < wanted.size(); i++) {
      if (!used.add(wanted.get(i))) {
        clashes.add(i);
      }
    }
    List<String> names = new ArrayList<>(wanted);
    for (int i : clashes) {
      int number = 2;
      while (!used.add(wanted.get(i) + "_" + number)) {
        number++;
      }
      names.set(i, wanted.get(i) + "_" + number);
    }
    return List.copyOf(names);
  }
}
