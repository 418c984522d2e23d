package io.github.sparkmixpanel.query.parse;

import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.query.CohortGroup;
import io.github.sparkmixpanel.query.FrequencyGroup;
import io.github.sparkmixpanel.query.GroupBy;
import io.github.sparkmixpanel.query.ListItemGroup;
import io.github.sparkmixpanel.query.Property;
import io.github.sparkmixpanel.query.PropertyGroup;
import io.github.sparkmixpanel.query.PropertyType;
import io.github.sparkmixpanel.query.QueryKind;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;

/** Reads and writes a {@link GroupBy} as options spell it. */
final class GroupBySyntax {
  private static final String SIZE = "bucket_size";
  private static final String MIN = "bucket_min";
  private static final String MAX = "bucket_max";

  private GroupBySyntax() {}

  static QuerySetting<List<GroupBy>> setting(String name, String doc) {
    return QuerySetting.list(
        name, "property names, or JSON", GroupBySyntax::read, group -> write(group).toJson(), doc);
  }

  private static GroupBy read(OptionValue value) {
    if (!value.isObject()) {
      return GroupBy.property(value.name());
    }
    if (value.has("cohort")) {
      value.allowOnly("cohort", "name", "include_negated");
      return new CohortGroup(
          CohortSyntax.readIn(value),
          value.get("include_negated").optional(OptionValue::flag).orElse(true));
    }
    if (value.has("list_item")) {
      value.allowOnly("property", "list_item", "sub_type");
      return GroupBy.listItem(
          value.get("property").name(),
          value.get("list_item").name(),
          PropertySyntax.scalarType(value.get("sub_type")));
    }
    return value.has("frequency") ? frequency(value) : property(value);
  }

  private static JsonFields write(GroupBy group) {
    if (group instanceof CohortGroup cohort) {
      return CohortSyntax.write(cohort.cohort()).put("include_negated", cohort.includesOthers());
    }
    if (group instanceof ListItemGroup item) {
      return JsonFields.none()
          .put("property", item.list())
          .put("list_item", item.field())
          .put("sub_type", item.type());
    }
    if (group instanceof FrequencyGroup frequency) {
      return JsonFields.none()
          .put("frequency", frequency.event())
          .put(SIZE, frequency.size())
          .put(MIN, frequency.min())
          .put(MAX, frequency.max())
          .put("label", frequency.label());
    }
    PropertyGroup property = (PropertyGroup) group;
    PropertyGroup.Buckets buckets = property.buckets();
    JsonFields fields =
        JsonFields.none()
            .put("property", PropertySyntax.write(property.property()))
            .put("property_type", property.type());
    return buckets == null
        ? fields
        : fields.put(SIZE, buckets.size()).put(MIN, buckets.min()).put(MAX, buckets.max());
  }

  private static GroupBy frequency(OptionValue value) {
    value.allowOnly("frequency", SIZE, MIN, MAX, "label");
    FrequencyGroup usual = GroupBy.frequency(value.get("frequency").name());
    FrequencyGroup group =
        new FrequencyGroup(
            usual.event(),
            value.get(SIZE).optional(size -> size.atLeast(1)).orElse(usual.size()),
            value.get(MIN).optional(min -> min.atLeast(0)).orElse(usual.min()),
            value.get(MAX).optional(max -> max.atLeast(1)).orElse(usual.max()),
            value.get("label").orNull(OptionValue::name));
    requireOrder(value, group.min() < group.max());
    QueryKind kind = value.faults().kind();
    value.require(
        kind == QueryKind.INSIGHTS || kind == QueryKind.FLOW,
        Code.UNSUPPORTED,
        "only Insights and flows can be broken down by frequency");
    return group;
  }

  private static GroupBy property(OptionValue value) {
    value.allowOnly("property", "property_type", SIZE, MIN, MAX);
    Property property = PropertySyntax.read(value.get("property"));
    OptionValue givenType = value.get("property_type");
    PropertyType type = PropertySyntax.scalarType(givenType);
    if (Stream.of(SIZE, MIN, MAX).noneMatch(value::has)) {
      return new PropertyGroup(property, type, null);
    }
    givenType.require(
        value.faults().kind() == QueryKind.FLOW
            || type == PropertyType.NUMBER
            || PropertySyntax.typeOf(property, type) == PropertyType.NUMBER,
        Code.CONFLICT,
        "set it to number, which " + SIZE + " needs");
    BigDecimal size = value.get(SIZE).number();
    value.get(SIZE).require(size.signum() > 0, Code.INVALID_VALUE, "give a number above 0");
    BigDecimal min = value.get(MIN).orNull(OptionValue::number);
    BigDecimal max = value.get(MAX).orNull(OptionValue::number);
    requireOrder(value, min == null || max == null || min.compareTo(max) < 0);
    return new PropertyGroup(property, type, new PropertyGroup.Buckets(size, min, max));
  }

  private static void requireOrder(OptionValue value, boolean ordered) {
    value.get(MIN).require(ordered, Code.CONFLICT, "keep it below " + MAX, value.get(MAX));
  }
}
