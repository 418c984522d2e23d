package io.github.sparkmixpanel.query.encode;

import io.github.sparkmixpanel.query.InlineProperty;
import io.github.sparkmixpanel.query.NamedProperty;
import io.github.sparkmixpanel.query.Property;
import io.github.sparkmixpanel.query.PropertyType;
import io.github.sparkmixpanel.query.ResourceType;
import io.github.sparkmixpanel.query.SavedProperty;
import io.github.sparkmixpanel.query.parse.JsonFields;
import io.github.sparkmixpanel.query.parse.PropertySyntax;
import org.jspecify.annotations.Nullable;

/**
 * Encodes a custom property for Mixpanel. An inline one overrides the type and resource around it.
 */
final class PropertyEncoder {
  static final String DATASET = "$mixpanel";

  private PropertyEncoder() {}

  static ResourceType resourceOf(Property property, ResourceType otherwise) {
    return property instanceof InlineProperty inline ? inline.resourceType() : otherwise;
  }

  /** Returns the field that stands for a saved or inline property. */
  static JsonFields custom(Property property, @Nullable PropertyType type) {
    if (!(property instanceof InlineProperty inline)) {
      return JsonFields.none().put("customPropertyId", ((SavedProperty) property).id());
    }
    return JsonFields.none()
        .put(
            "customProperty",
            JsonFields.none()
                .put("displayFormula", inline.formula())
                .put("composedProperties", PropertySyntax.inputs(inline, "value", "resourceType"))
                .put("name", "")
                .put("description", "")
                .put("propertyType", type)
                .put("resourceType", inline.resourceType()));
  }

  /** Encodes the property that a metric is computed from. */
  static JsonFields measured(Property property) {
    JsonFields fields =
        JsonFields.none()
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
