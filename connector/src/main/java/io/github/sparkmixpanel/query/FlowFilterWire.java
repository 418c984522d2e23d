package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.json.Json;
import io.github.sparkmixpanel.option.Spelling;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.StringNode;

/** Spells filters in the two dialects that flows have. */
final class FlowFilterWire {
  private static final DateTimeFormatter MONTH_FIRST =
      DateTimeFormatter.ofPattern("MM/dd/uuuu", Locale.ROOT);

  private FlowFilterWire() {}

  static Fields inWhere(Filter filter) {
    Fields fields = FilterWire.of(filter);
    return fields.put("propertyName", fields.toJson().get("value")).without("value", "defaultType");
  }

  static boolean canSpell(Operator operator) {
    return symbol(operator).isPresent();
  }

  static Fields inStep(PropertyFilter filter) {
    PropertyType type = filter.operator().propertyType();
    String symbol = symbol(filter.operator()).orElseThrow();
    Unit unit = filter.operand().unit();
    Fields test =
        type == PropertyType.BOOLEAN
            ? Fields.none().put("operand", symbol)
            : Fields.none()
                .put("operator", symbol)
                .put("operand", operand(filter.operand()))
                .put("unit", unit == null ? null : Spelling.of(unit) + "s");
    return Fields.none()
        .put(
            "property",
            Fields.none()
                .put("name", PropertySyntax.write(filter.property()))
                .put("source", filter.resourceType() == ResourceType.PEOPLE ? "user" : "properties")
                .put("type", type))
        .put("type", type)
        .put("selected_property_type", type)
        .put("filter", test);
  }

  private static Optional<String> symbol(Operator operator) {
    return Optional.ofNullable(
        switch (operator) {
          case EQUALS, ON -> "==";
          case NOT_EQUALS, NOT_ON -> "!=";
          case CONTAINS -> "in";
          case NOT_CONTAINS -> "not in";
          // Mixpanel's client spells `before` as > and `since` as <.
          case GREATER_THAN, BEFORE, IN_THE_LAST -> ">";
          case LESS_THAN, SINCE -> "<";
          case AT_LEAST -> ">=";
          case AT_MOST -> "<=";
          case BETWEEN, DATE_BETWEEN -> "><";
          case NOT_BETWEEN, DATE_NOT_BETWEEN -> "!><";
          case IS_SET -> "set";
          case IS_NOT_SET -> "not set";
          case IS_TRUE -> "true";
          case IS_FALSE -> "false";
          // The client sends not_in_the_last as in_the_last, so its true spelling is unknown.
          case STARTS_WITH, ENDS_WITH, IN_THE_NEXT, NOT_IN_THE_LAST -> null;
        });
  }

  private static JsonNode operand(Operand operand) {
    if (operand instanceof Operand.Range range) {
      return Json.array().add(operand(range.low())).add(operand(range.high()));
    }
    if (operand instanceof Operand.Amount amount) {
      return StringNode.valueOf(amount.number().toPlainString());
    }
    if (operand instanceof Operand.Day day) {
      return StringNode.valueOf(MONTH_FIRST.format(day.date()));
    }
    return operand instanceof Operand.None ? StringNode.valueOf("") : operand.toJson();
  }
}
