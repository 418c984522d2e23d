package io.github.sparkmixpanel.spark.read.filter;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.sources.Filter;

/** Finds the only values that filters let a text column have. */
public final class TextValues {
  private TextValues() {}

  /** Returns empty if the filters allow any value, and an empty set if they allow none. */
  public static Optional<Set<String>> of(String column, List<Filter> filters) {
    return filters.stream()
        .flatMap(
            filter ->
                Comparison.bound(
                    filter, c -> listed(column, c), TextValues::common, TextValues::joined)
                    .stream())
        .reduce(TextValues::common);
  }

  /** Returns whether the filter says nothing but that the column has one of some values. */
  public static boolean isList(String column, Filter filter) {
    return Comparison.of(filter).flatMap(comparison -> listed(column, comparison)).isPresent();
  }

  public static Set<String> common(Set<String> a, Set<String> b) {
    return a.stream().filter(b::contains).collect(Collectors.toCollection(TreeSet::new));
  }

  private static Set<String> joined(Set<String> a, Set<String> b) {
    return Stream.concat(a.stream(), b.stream()).collect(Collectors.toCollection(TreeSet::new));
  }

  private static Optional<Set<String>> listed(String column, Comparison comparison) {
    return comparison.column().equals(column) && comparison.operator() == Comparison.Operator.IN
        ? Optional.of(new TreeSet<>(comparison.values().stream().map(Object::toString).toList()))
        : Optional.empty();
  }
}
