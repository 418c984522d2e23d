package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.error.QueryFault.Code;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;

/** Reads and writes a {@link GroupBy} as options spell it. */
final class GroupBySyntax {
  private static final String SIZE = "bucket_size";
  private static final String MIN = "bucket_min";
  private static final String MAX = "bucket_max";

  private GroupBySyntax() {}

  static Setting<List<GroupBy>> setting(String name, String doc) {
    return Setting.list(
        name, "property names, or JSON", GroupBySyntax::read, group -> write(group).toJson(), doc);
  }

  private static GroupBy read(Node node) {
    if (!node.isObject()) {
      return GroupBy.property(node.name());
    }
    if (node.has("cohort")) {
      node.allowOnly("cohort", "name", "include_negated");
      return new CohortGroup(
          CohortSyntax.readIn(node), node.get("include_negated").optional(Node::flag).orElse(true));
    }
    if (node.has("list_item")) {
      node.allowOnly("property", "list_item", "sub_type");
      return GroupBy.listItem(
          node.get("property").name(),
          node.get("list_item").name(),
          PropertySyntax.scalarType(node.get("sub_type")));
    }
    return node.has("frequency") ? frequency(node) : property(node);
  }

  private static Fields write(GroupBy group) {
    if (group instanceof CohortGroup cohort) {
      return CohortSyntax.write(cohort.cohort()).put("include_negated", cohort.includesOthers());
    }
    if (group instanceof ListItemGroup item) {
      return Fields.none()
          .put("property", item.list())
          .put("list_item", item.field())
          .put("sub_type", item.type());
    }
    if (group instanceof FrequencyGroup frequency) {
      return Fields.none()
          .put("frequency", frequency.event())
          .put(SIZE, frequency.size())
          .put(MIN, frequency.min())
          .put(MAX, frequency.max())
          .put("label", frequency.label());
    }
    PropertyGroup property = (PropertyGroup) group;
    PropertyGroup.Buckets buckets = property.buckets();
    Fields fields =
        Fields.none()
            .put("property", PropertySyntax.write(property.property()))
            .put("property_type", property.type());
    return buckets == null
        ? fields
        : fields.put(SIZE, buckets.size()).put(MIN, buckets.min()).put(MAX, buckets.max());
  }

  private static GroupBy frequency(Node node) {
    node.allowOnly("frequency", SIZE, MIN, MAX, "label");
    FrequencyGroup usual = GroupBy.frequency(node.get("frequency").name());
    FrequencyGroup group =
        new FrequencyGroup(
            usual.event(),
            node.get(SIZE).optional(size -> size.atLeast(1)).orElse(usual.size()),
            node.get(MIN).optional(min -> min.atLeast(0)).orElse(usual.min()),
            node.get(MAX).optional(max -> max.atLeast(1)).orElse(usual.max()),
            node.get("label").orNull(Node::name));
    requireOrder(node, group.min() < group.max());
    QueryKind kind = node.reading().kind();
    node.require(
        kind == QueryKind.INSIGHTS || kind == QueryKind.FLOW,
        Code.UNSUPPORTED,
        "only Insights and flows can be broken down by frequency");
    return group;
  }

  private static GroupBy property(Node node) {
    node.allowOnly("property", "property_type", SIZE, MIN, MAX);
    Property property = PropertySyntax.read(node.get("property"));
    Node typeNode = node.get("property_type");
    PropertyType type = PropertySyntax.scalarType(typeNode);
    if (Stream.of(SIZE, MIN, MAX).noneMatch(node::has)) {
      return new PropertyGroup(property, type, null);
    }
    typeNode.require(
        node.reading().kind() == QueryKind.FLOW
            || type == PropertyType.NUMBER
            || PropertyWire.typeOf(property, type) == PropertyType.NUMBER,
        Code.CONFLICT,
        "set it to number, which " + SIZE + " needs");
    BigDecimal size = node.get(SIZE).number();
    node.get(SIZE).require(size.signum() > 0, Code.INVALID_VALUE, "give a number above 0");
    BigDecimal min = node.get(MIN).orNull(Node::number);
    BigDecimal max = node.get(MAX).orNull(Node::number);
    requireOrder(node, min == null || max == null || min.compareTo(max) < 0);
    return new PropertyGroup(property, type, new PropertyGroup.Buckets(size, min, max));
  }

  private static void requireOrder(Node node, boolean ordered) {
    node.get(MIN).require(ordered, Code.CONFLICT, "keep it below " + MAX, node.get(MAX));
  }
}
