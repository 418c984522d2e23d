package io.github.sparkmixpanel.query.parse;

import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.query.Filter;
import io.github.sparkmixpanel.query.FrequencyFilter;
import io.github.sparkmixpanel.query.ListFilter;
import io.github.sparkmixpanel.query.NamedProperty;
import io.github.sparkmixpanel.query.Operator;
import io.github.sparkmixpanel.query.PropertyFilter;
import io.github.sparkmixpanel.query.QueryKind;
import java.util.Set;

/** Where a filter stands. Mixpanel accepts different filters in each place. */
enum FilterPlace {
  INSIGHTS_WHERE("an Insights report"),
  GENERAL("anything but the where of an Insights report"),
  LIST_ITEM("the items of a list"),
  BEHAVIOR("a cohort's did_event"),
  FLOW_WHERE("a flow"),
  FLOW_STEP("a flow's step");

  private static final Set<Operator> IN_BEHAVIOR =
      Set.of(
          Operator.EQUALS,
          Operator.NOT_EQUALS,
          Operator.CONTAINS,
          Operator.NOT_CONTAINS,
          Operator.GREATER_THAN,
          Operator.LESS_THAN,
          Operator.BETWEEN,
          Operator.IS_SET,
          Operator.IS_NOT_SET);

  private final String description;

  FilterPlace(String description) {
    this.description = description;
  }

  static FilterPlace whereOf(QueryKind kind) {
    return switch (kind) {
      case INSIGHTS -> INSIGHTS_WHERE;
      case FLOW -> FLOW_WHERE;
      case FUNNEL, RETENTION, SESSIONS -> GENERAL;
    };
  }

  void check(Filter filter, OptionValue value) {
    value.require(
        !((this == FLOW_WHERE || this == FLOW_STEP) && hasCustomProperty(filter)),
        Code.UNSUPPORTED,
        "Mixpanel cannot filter " + description + " by a custom property");
    value.require(
        accepts(filter),
        Code.UNSUPPORTED,
        "Mixpanel cannot filter " + description + " by " + FilterSyntax.opOf(filter),
        value.get("op"));
  }

  private boolean accepts(Filter filter) {
    if (filter instanceof PropertyFilter test) {
      return switch (this) {
        case BEHAVIOR -> IN_BEHAVIOR.contains(test.operator());
        case FLOW_STEP -> test.operator().flowSymbol().isPresent();
        default -> true;
      };
    }
    return filter instanceof FrequencyFilter
        ? this == INSIGHTS_WHERE
        : this == INSIGHTS_WHERE || this == GENERAL || this == FLOW_WHERE;
  }

  private static boolean hasCustomProperty(Filter filter) {
    return filter instanceof ListFilter list
        ? list.filters().stream().anyMatch(FilterPlace::hasCustomProperty)
        : filter instanceof PropertyFilter test && !(test.property() instanceof NamedProperty);
  }
}
