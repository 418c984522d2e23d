package io.github.sparkmixpanel.query.encode;

import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.Filter;
import io.github.sparkmixpanel.query.Operand;
import io.github.sparkmixpanel.query.PropertyFilter;
import io.github.sparkmixpanel.query.PropertyType;
import io.github.sparkmixpanel.query.ResourceType;
import io.github.sparkmixpanel.query.Unit;
import io.github.sparkmixpanel.query.parse.JsonFields;
import io.github.sparkmixpanel.query.parse.PropertySyntax;
import io.github.sparkmixpanel.support.json.Json;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.StringNode;

/** Encodes filters in the two dialects that flows have. */
final class FlowFilterEncoder {
  private static final DateTimeFormatter MONTH_FIRST =
      DateTimeFormatter.ofPattern("MM/dd/uuuu", Locale.ROOT);

  private FlowFilterEncoder() {}

  static JsonFields inWhere(Filter filter) {
    JsonFields fields = FilterEncoder.of(filter);
    return fields.put("propertyName", fields.toJson().get("value")).without("value", "defaultType");
  }

  static JsonFields inStep(PropertyFilter filter) {
    PropertyType type = filter.operator().propertyType();
    String symbol = filter.operator().flowSymbol().orElseThrow();
    Unit unit = filter.operand().unit();
    JsonFields test =
        type == PropertyType.BOOLEAN
            ? JsonFields.none().put("operand", symbol)
            : JsonFields.none()
                .put("operator", symbol)
                .put("operand", operand(filter.operand()))
                .put("unit", unit == null ? null : Spelling.of(unit) + "s");
    return JsonFields.none()
        .put(
            "property",
            JsonFields.none()
                .put("name", PropertySyntax.write(filter.property()))
                .put("source", filter.resourceType() == ResourceType.PEOPLE ? "user" : "properties")
                .put("type", type))
        .put("type", type)
        .put("selected_property_type", type)
        .put("filter", test);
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
