package io.github.sparkmixpanel.query.compute;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** A formula of {@code + - * /}, parentheses, constants and capital letters. */
public final class Arithmetic {
  private static final int MAX_TOKENS = 500;
  private static final Pattern TOKEN = Pattern.compile("\\d+\\.?\\d*|\\.\\d+|\\S");

  /** A parsed formula. Its operands are numbered from 0 for {@code A}. */
  @FunctionalInterface
  public interface Term {
    double of(IntToDoubleFunction operands);
  }

  private final Deque<String> tokens;
  private final double overZero;

  private Arithmetic(Deque<String> tokens, double overZero) {
    this.tokens = tokens;
    this.overZero = overZero;
  }

  /** Returns empty for any other formula. A division by zero gives {@code overZero}. */
  public static Optional<Term> parse(String formula, double overZero) {
    Deque<String> tokens =
        new ArrayDeque<>(TOKEN.matcher(formula).results().map(MatchResult::group).toList());
    try {
      return tokens.size() > MAX_TOKENS
          ? Optional.empty()
          : Optional.of(new Arithmetic(tokens, overZero).sum()).filter(whole -> tokens.isEmpty());
    } catch (NoSuchElementException | NumberFormatException other) {
      return Optional.empty();
    }
  }

  private Term sum() {
    Term sum = product();
    while (isNext("+") || isNext("-")) {
      sum =
          tokens.pop().equals("+")
              ? join(sum, product(), Double::sum)
              : join(sum, product(), (a, b) -> a - b);
    }
    return sum;
  }

  private Term product() {
    Term product = factor();
    while (isNext("*") || isNext("/")) {
      product =
          tokens.pop().equals("*")
              ? join(product, factor(), (a, b) -> a * b)
              : join(product, factor(), (a, b) -> b == 0 ? overZero : a / b);
    }
    return product;
  }

  private Term factor() {
    String token = tokens.pop();
    if (token.equals("-")) {
      return join(operands -> 0, factor(), (a, b) -> a - b);
    }
    if (token.equals("(")) {
      Term inner = sum();
      if (!tokens.pop().equals(")")) {
        throw new NoSuchElementException();
      }
      return inner;
    }
    if (token.matches("[A-Z]")) {
      int operand = token.charAt(0) - 'A';
      return operands -> operands.applyAsDouble(operand);
    }
    double constant = Double.parseDouble(token);
    return operands -> constant;
  }

  private boolean isNext(String operator) {
    return operator.equals(tokens.peek());
  }

  private static Term join(Term left, Term right, DoubleBinaryOperator operator) {
    return operands -> operator.applyAsDouble(left.of(operands), right.of(operands));
  }
}
