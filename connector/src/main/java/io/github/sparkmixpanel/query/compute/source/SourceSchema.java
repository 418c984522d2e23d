package io.github.sparkmixpanel.query.compute.source;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.support.Lists;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The columns of a table that a report reads, and which of them serves each property.
 *
 * @param option the one that named the table, for messages
 */
public record SourceSchema(String option, List<SourceColumn> columns) {
  private static final String PROPERTIES = "properties";

  /** The properties that the connector's own columns hold. */
  private static final Map<String, String> COLUMN_OF =
      Map.of("$insert_id", "insert_id", "$distinct_id", "distinct_id", "$last_seen", "last_seen");

  /** A property named like one of these, in another case, is another thing. */
  private static final Set<String> OWN_COLUMNS =
      Set.of("event_id", "event_name", "event_time", "distinct_id", "insert_id");

  public Optional<SourceColumn> column(String name) {
    return columns.stream().filter(column -> column.name().equalsIgnoreCase(name)).findFirst();
  }

  public SourceColumn require(String name) {
    return column(name)
        .orElseThrow(
            () ->
                new ConfigException(
                    "Option '%s' has no column %s, but only %s. Add it in a view."
                        .formatted(option, name, Lists.map(columns, SourceColumn::name))));
  }

  /** Leaves out the properties that the table cannot have. */
  public PropertyPlan plan(Collection<String> properties) {
    Map<String, SourceColumn> inColumns = new TreeMap<>();
    Set<String> inProperties = new LinkedHashSet<>();
    Optional<SourceColumn> all =
        column(PROPERTIES).filter(column -> column.kind() != SourceColumn.Kind.STRUCT);
    for (String property : properties) {
      Optional<SourceColumn> exact = exactly(property);
      Optional<SourceColumn> likely =
          likely(property, candidates())
              .filter(column -> all.isEmpty() || !OWN_COLUMNS.contains(column.name()));
      exact.or(() -> likely).ifPresent(column -> inColumns.put(property, column));
      if (exact.isEmpty() && all.isPresent()) {
        inProperties.add(property);
        likely
            .map(SourceColumn::property)
            .filter(property::equalsIgnoreCase)
            .ifPresent(inProperties::add);
      }
    }
    return new PropertyPlan(inColumns, List.copyOf(inProperties), all);
  }

  boolean has(String property) {
    return !plan(List.of(property)).isEmpty();
  }

  /**
   * Takes each property with the option that needs it. Without it, every value would be undefined.
   */
  void requireAll(Map<String, String> properties) {
    properties.forEach(
        (property, neededBy) -> {
          PropertyPlan plan = plan(List.of(property));
          if (plan.inColumns().isEmpty() && (plan.isEmpty() || isOfKnownColumn(property))) {
            throw new ConfigException(
                "Option '%s' needs the property %s, but %s has no column or field that is known to hold it.%s Add a column in a view, or use engine = mixpanel."
                    .formatted(
                        neededBy,
                        Option.quote(property),
                        option,
                        Spelling.closest(property, propertyNames())
                            .map(" Did you mean '%s'?"::formatted)
                            .orElse("")));
          }
        });
  }

  /** Returns the properties that the schema shows. */
  public List<String> propertyNames() {
    return candidates().stream().flatMap(SourceSchema::namesIn).toList();
  }

  /**
   * Returns the columns that stand in for properties. So do the fields of a struct of properties.
   */
  private List<SourceColumn> candidates() {
    return Stream.concat(
            columns.stream().filter(column -> !column.name().equalsIgnoreCase(PROPERTIES)),
            column(PROPERTIES).stream().flatMap(all -> all.fields().stream()))
        .toList();
  }

  private Optional<SourceColumn> exactly(String property) {
    return Stream.of(property, COLUMN_OF.getOrDefault(property, property))
        .flatMap(name -> candidates().stream().filter(column -> column.property().equals(name)))
        .findFirst();
  }

  /** Finds the one column of that name in any case, or the field that a name with dots leads to. */
  private static Optional<SourceColumn> likely(String property, List<SourceColumn> among) {
    List<SourceColumn> alike = among.stream().filter(column -> isAlike(column, property)).toList();
    if (!alike.isEmpty()) {
      return alike.size() == 1
          ? Optional.of(alike.get(0))
          : alike.stream().filter(column -> column.property().equals(property)).findFirst();
    }
    return among.stream()
        .filter(column -> leadsInto(column, property))
        .flatMap(
            struct ->
                likely(property.substring(struct.name().length() + 1), struct.fields()).stream())
        .findFirst();
  }

  /** Returns whether the name was plainly meant for a column, though none serves it. */
  private boolean isOfKnownColumn(String property) {
    return candidates().stream()
        .anyMatch(column -> leadsInto(column, property) && column.kind().hasParts());
  }

  private static boolean isAlike(SourceColumn column, String property) {
    return column.name().equalsIgnoreCase(property) || column.property().equalsIgnoreCase(property);
  }

  private static boolean leadsInto(SourceColumn column, String property) {
    return property.regionMatches(
        /* ignoreCase= */ true, 0, column.name() + ".", 0, column.name().length() + 1);
  }

  private static Stream<String> namesIn(SourceColumn column) {
    return Stream.concat(
        Stream.of(column.property()),
        column.fields().stream()
            .flatMap(SourceSchema::namesIn)
            .map(field -> column.name() + "." + field));
  }
}
