package io.github.sparkmixpanel.surface;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Compares two listings of the public surface, line by line under the same headings. */
final class SurfaceLines {
  private SurfaceLines() {}

  /**
   * Returns the released lines that are gone. A line may have gained values at its end, and a
   * required flag may have become optional.
   */
  static List<String> missing(String released, String current) {
    Set<String> kept = Set.copyOf(withHeadings(current));
    return withHeadings(released).stream()
        .filter(
            line ->
                !kept.contains(line)
                    && !(line.startsWith("## Commands")
                        && kept.contains(line.replace(", required", "")))
                    && kept.stream().noneMatch(longer -> longer.startsWith(line + ", ")))
        .toList();
  }

  private static List<String> withHeadings(String surface) {
    List<String> lines = new ArrayList<>();
    String section = "";
    String heading = "";
    for (String line :
        surface.lines().filter(text -> !text.isBlank() && !text.startsWith("# ")).toList()) {
      if (line.startsWith("## ")) {
        section = line;
      } else if (line.startsWith(" ")) {
        lines.add(heading + " > " + line.strip());
      } else {
        heading = section + " > " + line;
        lines.add(heading);
      }
    }
    return lines;
  }
}
