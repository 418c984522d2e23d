package io.github.sparkmixpanel.option;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The syntax of a list of paths, whose globs may hold commas inside braces. */
public final class PathList {
  private static final int MAX_ALTERNATIVES = 10_000;
  private static final Pattern INNERMOST_BRACES =
      Pattern.compile("(?<!\\\\)\\{((?:[^{}\\\\]|\\\\.)*+)}");

  private PathList() {}

  /** Splits at each comma outside braces. */
  static List<String> split(String text) {
    List<String> paths = new ArrayList<>();
    int depth = 0;
    int start = 0;
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      depth = Math.max(0, depth + (next == '{' ? 1 : next == '}' ? -1 : 0));
      if (next == ',' && depth == 0) {
        paths.add(text.substring(start, i));
        start = i + 1;
      }
    }
    paths.add(text.substring(start));
    return paths;
  }

  /** Turns <code>{a,b{c,d}}</code> into {@code a}, {@code bc} and {@code bd}. */
  public static Set<String> expandBraces(String glob) {
    Matcher braces = INNERMOST_BRACES.matcher(glob);
    if (!braces.find()) {
      return Set.of(glob);
    }
    Set<String> globs = new LinkedHashSet<>();
    for (String choice : braces.group(1).split(",", -1)) {
      globs.addAll(
          expandBraces(glob.substring(0, braces.start()) + choice + glob.substring(braces.end())));
      if (globs.size() > MAX_ALTERNATIVES) {
        throw new IllegalArgumentException(
            "its braces stand for more than " + MAX_ALTERNATIVES + " paths");
      }
    }
    return globs;
  }
}
