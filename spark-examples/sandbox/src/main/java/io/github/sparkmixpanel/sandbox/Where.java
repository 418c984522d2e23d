package io.github.sparkmixpanel.sandbox;

import java.util.function.UnaryOperator;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/**
 * A {@code where} expression, evaluated by Mixpanel's documented type-strict rules. A missing node
 * stands for undefined.
 */
final class Where {
  static final JsonNode UNDEFINED = JsonNodeFactory.instance.missingNode();

  private final UnaryOperator<JsonNode> expression;

  private Where(UnaryOperator<JsonNode> expression) {
    this.expression = expression;
  }

  static Where of(Request request) {
    return parse(request.parameter("where").orElse("true"));
  }

  static Where parse(String text) {
    return new Where(new WhereParser(text).parse());
  }

  boolean keeps(JsonNode properties) {
    return WhereOperators.truth(evaluate(properties));
  }

  JsonNode evaluate(JsonNode properties) {
    return expression.apply(properties);
  }
}
