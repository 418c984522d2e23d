package io.github.sparkmixpanel.sandbox;

import static io.github.sparkmixpanel.sandbox.Where.UNDEFINED;

import java.math.BigDecimal;
import java.util.function.DoubleUnaryOperator;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** What the operators of {@code where} do. Where the docs are silent, the result is undefined. */
final class WhereOperators {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private WhereOperators() {}

  static boolean truth(JsonNode value) {
    if (!value.isBoolean() && !value.isMissingNode()) {
      throw new Refusal(400, "where needs a boolean, not " + value);
    }
    return value.asBoolean(false);
  }

  static JsonNode binary(String operator, JsonNode a, JsonNode b) {
    return switch (operator) {
      case "and" -> NODES.booleanNode(Boolean.logicalAnd(truth(a), truth(b)));
      case "or" -> NODES.booleanNode(Boolean.logicalOr(truth(a), truth(b)));
      case "==" -> NODES.booleanNode(same(a, b));
      case "!=" -> NODES.booleanNode(!same(a, b));
      case "in" -> contains(b, a);
      default -> {
        if (operator.equals("+") && a.isString() && b.isString()) {
          yield NODES.stringNode(a.asString() + b.asString());
        }
        yield a.isNumber() && b.isNumber() ? numeric(operator, number(a), number(b)) : UNDEFINED;
      }
    };
  }

  static JsonNode unary(String function, JsonNode value) {
    return switch (function) {
      case "not" ->
          value.isBoolean() || value.isMissingNode() ? NODES.booleanNode(!truth(value)) : UNDEFINED;
      // The least generous reading: the docs leave null and empty text open.
      case "defined" ->
          NODES.booleanNode(
              !value.isMissingNode() && !value.isNull() && !same(value, NODES.stringNode("")));
      case "number" -> toNumber(value);
      case "string" ->
          value.isNumber() || value.isBoolean() ? NODES.stringNode(text(value)) : value;
      case "floor" -> map(value, Math::floor);
      case "ceil" -> map(value, Math::ceil);
      case "round" -> map(value, x -> Math.floor(x + 0.5));
      default -> map(value, x -> -x);
    };
  }

  private static JsonNode numeric(String operator, double a, double b) {
    return switch (operator) {
      case "<" -> NODES.booleanNode(a < b);
      case "<=" -> NODES.booleanNode(a <= b);
      case ">" -> NODES.booleanNode(a > b);
      case ">=" -> NODES.booleanNode(a >= b);
      case "+" -> NODES.numberNode(a + b);
      case "-" -> NODES.numberNode(a - b);
      case "*" -> NODES.numberNode(a * b);
      default -> b == 0 ? UNDEFINED : NODES.numberNode(operator.equals("/") ? a / b : a % b);
    };
  }

  private static boolean same(JsonNode a, JsonNode b) {
    if (a.isNumber() && b.isNumber()) {
      return number(a) == number(b);
    }
    return a.isValueNode() && a.equals(b);
  }

  private static JsonNode contains(JsonNode whole, JsonNode part) {
    if (whole.isArray()) {
      return NODES.booleanNode(whole.valueStream().anyMatch(item -> same(item, part)));
    }
    return whole.isString() && part.isString()
        ? NODES.booleanNode(whole.asString().contains(part.asString()))
        : UNDEFINED;
  }

  private static JsonNode toNumber(JsonNode value) {
    if (value.isBoolean()) {
      return NODES.numberNode(value.asBoolean() ? 1 : 0);
    }
    if (value.isString() && value.asString().matches("-?\\d+(\\.\\d+)?")) {
      return NODES.numberNode(Double.parseDouble(value.asString()));
    }
    return value.isNumber() ? value : UNDEFINED;
  }

  private static String text(JsonNode value) {
    return value.isNumber()
        ? BigDecimal.valueOf(number(value)).stripTrailingZeros().toPlainString()
        : value.asString();
  }

  private static JsonNode map(JsonNode value, DoubleUnaryOperator function) {
    return value.isNumber() ? NODES.numberNode(function.applyAsDouble(number(value))) : UNDEFINED;
  }

  private static double number(JsonNode value) {
    return value.numberValue().doubleValue();
  }
}
