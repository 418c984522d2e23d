package io.github.sparkmixpanel.query.encode;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.CohortFilter;
import io.github.sparkmixpanel.query.Filter;
import io.github.sparkmixpanel.query.Filters;
import io.github.sparkmixpanel.query.FrequencyFilter;
import io.github.sparkmixpanel.query.ListFilter;
import io.github.sparkmixpanel.query.NamedProperty;
import io.github.sparkmixpanel.query.Property;
import io.github.sparkmixpanel.query.PropertyFilter;
import io.github.sparkmixpanel.query.PropertyType;
import io.github.sparkmixpanel.query.ResourceType;
import io.github.sparkmixpanel.query.Span;
import io.github.sparkmixpanel.query.parse.JsonFields;
import io.github.sparkmixpanel.query.parse.PropertySyntax;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Encodes filters for Mixpanel. */
final class FilterEncoder {
  private FilterEncoder() {}

  static JsonFields of(Filter filter) {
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
  static JsonFields of(Filters filters) {
    return JsonFields.none()
        .put("filters", filters.items(), FilterEncoder::of)
        .put("filtersDeterminer", filters.combinator());
  }

  /** In the {@code where} of a funnel or of retention, a custom property has a null name. */
  static JsonFields alwaysNamed(Filter filter) {
    JsonFields fields = of(filter);
    return fields.toJson().has("value") ? fields : fields.putNull("value");
  }

  /** Encodes what a frequency filter or breakdown counts. */
  static JsonFields frequencyOf(String event, List<Filter> filters, @Nullable Span lookback) {
    JsonFields behavior =
        JsonFields.none()
            .put("aggregationOperator", "total")
            .put("behaviorType", "$frequency")
            .put("event", JsonFields.none().put("label", event).put("value", event))
            .put("filters", filters, FilterEncoder::of)
            .put("filtersOperator", "and")
            .putNull("dateRange");
    if (lookback != null) {
      behavior.put(
          "dateRange",
          JsonFields.none()
              .put("type", "in the last")
              .put("unit", lookback.unit())
              .put("window", lookback.toJson()));
    }
    return JsonFields.none()
        .put("dataset", PropertyEncoder.DATASET)
        .put("resourceType", ResourceType.PEOPLE)
        .put("behavior", behavior);
  }

  static String frequencyLabel(String event, @Nullable String label) {
    return requireNonNullElse(label, event + " Frequency");
  }

  private static JsonFields test(PropertyFilter test) {
    Property property = test.property();
    PropertyType type = PropertySyntax.typeOf(property, test.operator().propertyType());
    JsonFields fields =
        typed(Spelling.of(type), test.operator().wireName)
            .put("resourceType", PropertyEncoder.resourceOf(property, test.resourceType()))
            .put("filterValue", test.operand().toJson())
            .put("filterDateUnit", test.operand().unit());
    return property instanceof NamedProperty named
        ? fields.put("value", named.name())
        : fields
            .putAll(PropertyEncoder.custom(property, type))
            .put("dataset", PropertyEncoder.DATASET);
  }

  private static JsonFields list(ListFilter list) {
    return typed("object", "true")
        .put("dataset", PropertyEncoder.DATASET)
        .put("value", PropertySyntax.write(list.property()))
        .put("resourceType", list.resourceType())
        .put("filterJoinType", "list")
        .put("listQuantifier", list.quantifier())
        .put(
            "listItemFilters",
            list.filters(),
            item -> of(item).put("dataset", PropertyEncoder.DATASET))
        .put("filterValue", true);
  }

  private static JsonFields cohort(CohortFilter filter) {
    JsonFields cohort = CohortEncoder.of(filter.cohort(), filter.negated());
    return typed("list", filter.negated() ? "does not contain" : "contains")
        .put("resourceType", ResourceType.EVENTS)
        .put("value", "$cohorts")
        .put("filterValue", List.of(cohort), each -> JsonFields.none().put("cohort", each));
  }

  private static JsonFields frequency(FrequencyFilter filter) {
    return typed("number", filter.count().test().words)
        .putAll(frequencyOf(filter.event(), filter.filters(), filter.lookback()))
        .put("filterValue", filter.count().number())
        .put("value", frequencyLabel(filter.event(), filter.label()))
        .put("search", "")
        .putNull("profileType", "dataGroupId", "propertyObjectKey");
  }

  private static JsonFields typed(String type, String operator) {
    return JsonFields.none()
        .put("filterType", type)
        .put("defaultType", type)
        .put("filterOperator", operator);
  }
}
