package io.github.sparkmixpanel.option;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Compares names while ignoring case, {@code _} and {@code -}, and finds what a typo meant. */
public final class Spelling {
  private Spelling() {}

  /** Returns an enum constant as users write it. */
  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  public static boolean same(String a, String b) {
    return fold(a).equals(fold(b));
  }

  /** Returns the candidate that is one or two typos away from the name, or begins like it. */
  public static Optional<String> closest(String name, Collection<String> candidates) {
    String typed = fold(name);
    int slips = Math.max(1, typed.length() / 3);
    return candidates.stream()
        .filter(c -> distance(typed, fold(c)) <= slips || sharesStart(typed, fold(c)))
        .min(Comparator.comparingInt(c -> distance(typed, fold(c))));
  }

  private static boolean sharesStart(String a, String b) {
    return Math.min(a.length(), b.length()) >= 2 && (a.startsWith(b) || b.startsWith(a));
  }

  private static String fold(String name) {
    return name.strip().toLowerCase(Locale.ROOT).replace("_", "").replace("-", "");
  }

  /** Counts insertions, deletions, replacements and swaps of neighbours. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
