package io.github.sparkmixpanel.sandbox;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** Turns the text of an expression into a function of the properties. */
final class WhereParser {
  private static final Pattern TOKEN =
      Pattern.compile("\\s*(\"(?:[^\"\\\\]|\\\\[\"\\\\])*+\"|\\d+(?:\\.\\d+)?|[a-z]+|[=!<>]=|\\S)");

  /** Loosest first. Mixpanel does not document precedence; this is the usual one. */
  private static final List<Set<String>> LEVELS =
      List.of(
          Set.of("or"),
          Set.of("and"),
          Set.of("==", "!=", "<", "<=", ">", ">=", "in"),
          Set.of("+", "-"),
          Set.of("*", "/", "%"));

  private static final int COMPARISON_LEVEL = 2;
  private static final int MAX_DEPTH = 100;
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private final Deque<String> tokens = new ArrayDeque<>();
  private int depth;

  WhereParser(String text) {
    TOKEN.matcher(text).results().forEach(token -> tokens.add(token.group(1)));
  }

  UnaryOperator<JsonNode> parse() {
    UnaryOperator<JsonNode> whole = binary(0);
    if (!tokens.isEmpty()) {
      throw unexpected(take());
    }
    return whole;
  }

  private UnaryOperator<JsonNode> binary(int level) {
    if (level == LEVELS.size()) {
      return operand();
    }
    UnaryOperator<JsonNode> result = binary(level + 1);
    while (!tokens.isEmpty() && LEVELS.get(level).contains(tokens.getFirst())) {
      String operator = take();
      UnaryOperator<JsonNode> left = result;
      UnaryOperator<JsonNode> right = binary(level + 1);
      result = p -> WhereOperators.binary(operator, left.apply(p), right.apply(p));
    }
    return result;
  }

  private UnaryOperator<JsonNode> operand() {
    if (++depth > MAX_DEPTH) {
      throw new Refusal(400, "where nests deeper than " + MAX_DEPTH + " levels");
    }
    String token = take();
    UnaryOperator<JsonNode> operand =
        switch (token) {
          case "(" -> closed(binary(0), ")");
          case "[" -> list();
          case "properties" -> property();
          case "not" -> call(token, binary(COMPARISON_LEVEL));
          case "-" -> call(token, operand());
          case "defined", "number", "string", "floor", "ceil", "round" -> {
            expect("(");
            yield call(token, closed(binary(0), ")"));
          }
          default -> {
            JsonNode value = literal(token);
            yield p -> value;
          }
        };
    depth--;
    return operand;
  }

  private UnaryOperator<JsonNode> property() {
    expect("[");
    String name = literal(take()).asString();
    return closed(p -> p.path(name), "]");
  }

  private UnaryOperator<JsonNode> list() {
    ArrayNode items = NODES.arrayNode().add(literal(take()));
    while (",".equals(tokens.peekFirst())) {
      take();
      items.add(literal(take()));
    }
    return closed(p -> items, "]");
  }

  private static UnaryOperator<JsonNode> call(String function, UnaryOperator<JsonNode> argument) {
    return p -> WhereOperators.unary(function, argument.apply(p));
  }

  private static JsonNode literal(String token) {
    if (token.length() > 1 && token.startsWith("\"")) {
      return NODES.stringNode(token.substring(1, token.length() - 1).replaceAll("\\\\(.)", "$1"));
    }
    if (token.matches("true|false")) {
      return NODES.booleanNode(Boolean.parseBoolean(token));
    }
    if (token.matches("\\d.*")) {
      return NODES.numberNode(Double.parseDouble(token));
    }
    throw unexpected(token);
  }

  private UnaryOperator<JsonNode> closed(UnaryOperator<JsonNode> inner, String bracket) {
    expect(bracket);
    return inner;
  }

  private void expect(String wanted) {
    String token = take();
    if (!token.equals(wanted)) {
      throw unexpected(token);
    }
  }

  private String take() {
    return tokens.isEmpty() ? "the end" : tokens.removeFirst();
  }

  private static Refusal unexpected(String token) {
    return new Refusal(
        400, "where has a syntax error, or something the sandbox does not support, at " + token);
  }
}
