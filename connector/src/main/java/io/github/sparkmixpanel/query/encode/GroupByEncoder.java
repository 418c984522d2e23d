package io.github.sparkmixpanel.query.encode;

import io.github.sparkmixpanel.query.Cohort;
import io.github.sparkmixpanel.query.CohortGroup;
import io.github.sparkmixpanel.query.FrequencyGroup;
import io.github.sparkmixpanel.query.GroupBy;
import io.github.sparkmixpanel.query.ListItemGroup;
import io.github.sparkmixpanel.query.NamedProperty;
import io.github.sparkmixpanel.query.Property;
import io.github.sparkmixpanel.query.PropertyGroup;
import io.github.sparkmixpanel.query.PropertyType;
import io.github.sparkmixpanel.query.ResourceType;
import io.github.sparkmixpanel.query.SavedProperty;
import io.github.sparkmixpanel.query.parse.JsonFields;
import io.github.sparkmixpanel.query.parse.PropertySyntax;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.Json;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.StringNode;

/** Encodes breakdowns for Mixpanel, and names their columns. */
final class GroupByEncoder {
  private GroupByEncoder() {}

  static JsonFields of(GroupBy group, Optional<Long> dataGroup) {
    JsonNode groupId =
        dataGroup
            .<JsonNode>map(id -> StringNode.valueOf(id.toString()))
            .orElse(NullNode.getInstance());
    if (group instanceof PropertyGroup property) {
      return property(property, groupId);
    }
    if (group instanceof ListItemGroup item) {
      return listItem(item);
    }
    return group instanceof CohortGroup cohort
        ? cohort(cohort, groupId)
        : frequency((FrequencyGroup) group, groupId);
  }

  static String columnName(GroupBy group) {
    if (group instanceof ListItemGroup item) {
      return item.field();
    }
    if (group instanceof FrequencyGroup frequency) {
      return FilterEncoder.frequencyLabel(frequency.event(), frequency.label());
    }
    if (!(group instanceof PropertyGroup byProperty)) {
      return "cohort";
    }
    if (byProperty.property() instanceof SavedProperty saved) {
      return "custom_property_" + saved.id();
    }
    return byProperty.property() instanceof NamedProperty named ? named.name() : "custom_property";
  }

  private static JsonFields property(PropertyGroup group, JsonNode groupId) {
    Property property = group.property();
    PropertyType type = PropertySyntax.typeOf(property, group.type());
    JsonFields fields =
        property instanceof NamedProperty named
            ? typedName(named.name(), type).put("value", named.name())
            : computed(groupId)
                .putAll(PropertyEncoder.custom(property, type))
                .put("propertyType", type)
                .put("dataset", PropertyEncoder.DATASET)
                .putNull("value", "unit");
    PropertyGroup.Buckets buckets = group.buckets();
    return fields
        .put("resourceType", PropertyEncoder.resourceOf(property, ResourceType.EVENTS))
        .put(
            "customBucket",
            buckets == null ? null : buckets(buckets.size(), buckets.min(), buckets.max()));
  }

  private static JsonFields listItem(ListItemGroup item) {
    return JsonFields.none()
        .put("dataset", PropertyEncoder.DATASET)
        .put("value", item.list())
        .put("resourceType", ResourceType.EVENTS)
        .put("joinPropertyType", "list")
        .put("propertyType", "object")
        .put("listItemGroup", typedName(item.field(), item.type()).put("resourceType", "event"));
  }

  private static JsonFields cohort(CohortGroup group, JsonNode groupId) {
    Cohort cohort = group.cohort();
    List<Boolean> negations = group.includesOthers() ? List.of(false, true) : List.of(false);
    return computed(groupId)
        .put(
            "value",
            Json.array(Lists.map(negations, not -> (not ? "Not In " : "") + cohort.name())))
        .put("resourceType", ResourceType.EVENTS)
        .putNull("propertyType")
        .put(
            "cohorts",
            negations,
            negated ->
                CohortEncoder.of(cohort, negated)
                    .put("data_group_id", groupId)
                    .put("groups", cohort.definition() == null ? Json.array() : null));
  }

  private static JsonFields frequency(FrequencyGroup group, JsonNode groupId) {
    return FilterEncoder.frequencyOf(group.event(), List.of(), null)
        .put("value", columnName(group))
        .put("propertyType", PropertyType.NUMBER)
        .put("dataGroupId", groupId)
        .put(
            "customBucket", buckets(group.size(), group.min(), group.max()).put("disabled", false));
  }

  private static JsonFields typedName(String name, PropertyType type) {
    return JsonFields.none()
        .put("propertyName", name)
        .put("propertyType", type)
        .put("propertyDefaultType", type);
  }

  private static JsonFields computed(JsonNode groupId) {
    return JsonFields.none()
        .put("dataGroupId", groupId)
        .put("search", "")
        .put("isHidden", false)
        .putNull("profileType", "typeCast");
  }

  private static JsonFields buckets(Number size, @Nullable Number min, @Nullable Number max) {
    return JsonFields.none().put("bucketSize", size).put("min", min).put("max", max);
  }
}
