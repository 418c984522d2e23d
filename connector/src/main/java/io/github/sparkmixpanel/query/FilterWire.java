package io.github.sparkmixpanel.query;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.option.Spelling;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Spells filters for Mixpanel. */
final class FilterWire {
  private FilterWire() {}

  static Fields of(Filter filter) {
    if (filter instanceof PropertyFilter test) {
      return test(test);
    }
    if (filter instanceof ListFilter list) {
      return list(list);
    }
    return filter instanceof CohortFilter cohort
        ? cohort(cohort)
        : frequency((FrequencyFilter) filter);
  }

  /** Returns the two fields that carry the filters of a metric or a step. */
  static Fields of(Filters filters) {
    return Fields.none()
        .put("filters", filters.items(), FilterWire::of)
        .put("filtersDeterminer", filters.combinator());
  }

  /** In the {@code where} of a funnel or of retention, a custom property has a null name. */
  static Fields alwaysNamed(Filter filter) {
    Fields fields = of(filter);
    return fields.toJson().has("value") ? fields : fields.putNull("value");
  }

  /** Spells what a frequency filter or breakdown counts. */
  static Fields frequencyOf(String event, List<Filter> filters, @Nullable Span lookback) {
    Fields behavior =
        Fields.none()
            .put("aggregationOperator", "total")
            .put("behaviorType", "$frequency")
            .put("event", Fields.none().put("label", event).put("value", event))
            .put("filters", filters, FilterWire::of)
            .put("filtersOperator", "and")
            .putNull("dateRange");
    if (lookback != null) {
      behavior.put(
          "dateRange",
          Fields.none()
              .put("type", "in the last")
              .put("unit", lookback.unit())
              .put("window", lookback.toJson()));
    }
    return Fields.none()
        .put("dataset", PropertyWire.DATASET)
        .put("resourceType", ResourceType.PEOPLE)
        .put("behavior", behavior);
  }

  static String frequencyLabel(String event, @Nullable String label) {
    return requireNonNullElse(label, event + " Frequency");
  }

  private static Fields test(PropertyFilter test) {
    Property property = test.property();
    PropertyType type = PropertyWire.typeOf(property, test.operator().propertyType());
    Fields fields =
        typed(Spelling.of(type), test.operator().wireName)
            .put("resourceType", PropertyWire.resourceOf(property, test.resourceType()))
            .put("filterValue", test.operand().toJson())
            .put("filterDateUnit", test.operand().unit());
    return property instanceof NamedProperty named
        ? fields.put("value", named.name())
        : fields.putAll(PropertyWire.custom(property, type)).put("dataset", PropertyWire.DATASET);
  }

  private static Fields list(ListFilter list) {
    return typed("object", "true")
        .put("dataset", PropertyWire.DATASET)
        .put("value", PropertySyntax.write(list.property()))
        .put("resourceType", list.resourceType())
        .put("filterJoinType", "list")
        .put("listQuantifier", list.quantifier())
        .put(
            "listItemFilters",
            list.filters(),
            item -> of(item).put("dataset", PropertyWire.DATASET))
        .put("filterValue", true);
  }

  private static Fields cohort(CohortFilter filter) {
    Fields cohort = CohortWire.of(filter.cohort(), filter.negated());
    return typed("list", filter.negated() ? "does not contain" : "contains")
        .put("resourceType", ResourceType.EVENTS)
        .put("value", "$cohorts")
        .put("filterValue", List.of(cohort), each -> Fields.none().put("cohort", each));
  }

  private static Fields frequency(FrequencyFilter filter) {
    return typed("number", filter.count().test().words)
        .putAll(frequencyOf(filter.event(), filter.filters(), filter.lookback()))
        .put("filterValue", filter.count().number())
        .put("value", frequencyLabel(filter.event(), filter.label()))
        .put("search", "")
        .putNull("profileType", "dataGroupId", "propertyObjectKey");
  }

  private static Fields typed(String type, String operator) {
    return Fields.none()
        .put("filterType", type)
        .put("defaultType", type)
        .put("filterOperator", operator);
  }
}
