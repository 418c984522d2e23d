package io.github.sparkmixpanel.sandbox.report;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** An event property, read as the type that a clause asks for. */
record ReportProperty(String name) {
  /** Mixpanel works these out at query time, so to read them as missing would be wrong. */
  private static final Set<String> DERIVED =
      Set.of("$cohorts", "$distinct_id", "$event_name", "$time");

  private static final Pattern DECIMAL = Pattern.compile("-?\\d+(\\.\\d+)?");

  static ReportProperty of(Clause owner, String nameField) {
    owner.get("resourceType").oneOf("events");
    Clause name = owner.get(nameField);
    if (DERIVED.contains(name.text())) {
      throw name.notComputed();
    }
    return new ReportProperty(name.text());
  }

  boolean isSet(Occurrence event) {
    return event.properties().hasNonNull(name);
  }

  Optional<String> text(Occurrence event) {
    return scalar(event)
        .map(value -> value.isNumber() ? plain(value.decimalValue()) : value.asString());
  }

  Optional<BigDecimal> number(Occurrence event) {
    return text(event).filter(DECIMAL.asMatchPredicate()).map(BigDecimal::new);
  }

  Optional<Boolean> truth(Occurrence event) {
    Optional<String> text = text(event);
    if (text.isPresent() && !Set.of("true", "false").contains(text.get())) {
      throw Unanswerable.notComputed(
          "the property " + name + " as a boolean: it holds other values");
    }
    return text.map(Boolean::parseBoolean);
  }

  static String plain(BigDecimal number) {
    return number.stripTrailingZeros().toPlainString();
  }

  private Optional<JsonNode> scalar(Occurrence event) {
    JsonNode value = event.properties().path(name);
    if (value.isContainer()) {
      throw Unanswerable.notComputed("the property " + name + ": it holds lists or objects");
    }
    return isSet(event) ? Optional.of(value) : Optional.empty();
  }
}
