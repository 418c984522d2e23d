package io.github.sparkmixpanel.query;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;

/**
 * Spells a custom property for Mixpanel. An inline one overrides the type and resource around it.
 */
final class PropertyWire {
  static final String DATASET = "$mixpanel";

  private PropertyWire() {}

  static PropertyType typeOf(Property property, PropertyType otherwise) {
    return property instanceof InlineProperty inline
        ? requireNonNullElse(inline.type(), otherwise)
        : otherwise;
  }

  static ResourceType resourceOf(Property property, ResourceType otherwise) {
    return property instanceof InlineProperty inline ? inline.resourceType() : otherwise;
  }

  /** Returns the field that stands for a saved or inline property. */
  static Fields custom(Property property, @Nullable PropertyType type) {
    if (!(property instanceof InlineProperty inline)) {
      return Fields.none().put("customPropertyId", ((SavedProperty) property).id());
    }
    return Fields.none()
        .put(
            "customProperty",
            Fields.none()
                .put("displayFormula", inline.formula())
                .put("composedProperties", PropertySyntax.inputs(inline, "value", "resourceType"))
                .put("name", "")
                .put("description", "")
                .put("propertyType", type)
                .put("resourceType", inline.resourceType()));
  }

  /** Spells the property that a metric is computed from. */
  static Fields measured(Property property) {
    Fields fields =
        Fields.none()
            .put("name", property instanceof NamedProperty named ? named.name() : "")
            .put("resourceType", resourceOf(property, ResourceType.EVENTS));
    if (property instanceof InlineProperty inline) {
      return fields
          .putAll(custom(inline, inline.type()))
          .put("dataset", DATASET)
          .putNull("dataGroupId");
    }
    return property instanceof SavedProperty ? fields.putAll(custom(property, null)) : fields;
  }
}
