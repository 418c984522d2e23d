package io.github.sparkmixpanel.option;

import java.util.List;
import java.util.stream.Stream;

/** Options that belong together, and share a table in the docs. */
public record OptionGroup(String title, List<Option<?>> options) {
  public static OptionGroup of(String title, Option<?>... options) {
    return new OptionGroup(title, List.of(options));
  }

  public static List<Option<?>> flatten(Stream<OptionGroup> groups) {
    return groups.flatMap(group -> group.options().stream()).distinct().toList();
  }
}
