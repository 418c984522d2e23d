package io.github.sparkmixpanel.query.compute.source;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Where some properties of a table are. One that is in both places is taken from {@code
 * properties}, and from its column only where that lacks it.
 *
 * @param inColumns by property
 * @param inProperties to be picked from the column of all properties
 */
public record PropertyPlan(
    Map<String, SourceColumn> inColumns,
    List<String> inProperties,
    Optional<SourceColumn> properties) {
  static final PropertyPlan NONE = new PropertyPlan(Map.of(), List.of(), Optional.empty());

  static PropertyPlan of(SourceColumn column) {
    return new PropertyPlan(Map.of(column.name(), column), List.of(), Optional.empty());
  }

  public boolean isEmpty() {
    return inColumns.isEmpty() && inProperties.isEmpty();
  }

  /** Returns the column from which anything must be picked. */
  public Optional<SourceColumn> pickedFrom() {
    return properties.filter(any -> !inProperties.isEmpty());
  }

  /** Returns whether the picked values have lost their types, and need {@link MapValues}. */
  public boolean picksText() {
    return pickedFrom()
        .filter(column -> column.kind() == SourceColumn.Kind.MAP_OF_TEXT)
        .isPresent();
  }

  /** Joins the two objects that an engine has selected. The second may be changed. */
  public static JsonNode merged(JsonNode ofColumns, JsonNode picked) {
    if (picked.isEmpty()) {
      return ofColumns;
    }
    ObjectNode all = (ObjectNode) picked;
    ofColumns.forEachEntry(
        (name, value) -> {
          if (!all.hasNonNull(name) && !isOfAnother(name, value, all)) {
            all.set(name, value);
          }
        });
    return all;
  }

  /**
   * A column {@code plan} that repeats the property {@code plan} does not stand in for {@code
   * Plan}.
   */
  private static boolean isOfAnother(String name, JsonNode value, JsonNode picked) {
    return picked
        .propertyStream()
        .anyMatch(
            other ->
                other.getKey().equalsIgnoreCase(name)
                    && !other.getValue().isNull()
                    && (value.isNumber()
                        ? other.getValue().asDouble(Double.NaN) == value.asDouble()
                        : textOf(other.getValue()).equals(textOf(value))));
  }

  private static String textOf(JsonNode value) {
    return value.stringValueOpt().orElseGet(value::toString);
  }
}
