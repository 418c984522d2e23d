package io.github.sparkmixpanel.spark.read.filter;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.spark.read.column.ScanColumn;
import io.github.sparkmixpanel.spark.read.column.ScanColumns;
import io.github.sparkmixpanel.spark.read.filter.Comparison.Operator;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.sources.IsNotNull;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.jspecify.annotations.Nullable;

/**
 * Writes filters on typed columns as a Mixpanel expression that keeps every row they keep.
 *
 * <p>Mixpanel compares by stored type, while columns coerce: {@code "4"} is 4 in a DOUBLE column,
 * and 4 is {@code "4"} in a STRING one. So each comparison is written for every stored form, and
 * anything that Mixpanel does not document is left out. Spark checks all of them again.
 */
public final class WhereClause {
  /** Mixpanel keeps these apart from the other properties, and may not find them by name. */
  private static final Set<String> RESERVED =
      Set.of(
          "time",
          "$time",
          "distinct_id",
          "$distinct_id",
          "$insert_id",
          "$distinct_id_before_identity");

  /** Mixpanel's numbers are doubles, which tell apart any two of this many digits. */
  private static final int EXACT_DIGITS = 15;

  private static final Pattern JSON_NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?([eE][+-]?\\d+)?");
  private static final Pattern PLAIN_NUMBER = Pattern.compile("-?\\d{1,15}(\\.\\d{1,15})?");

  /** Empty text, a date, or the JSON of a list or an object. */
  private static final Pattern UNDOCUMENTED =
      Pattern.compile("|\\d{4}-\\d\\d-\\d\\d.*|[\\[{].*", Pattern.DOTALL);

  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");

  private final ScanColumns columns;

  private WhereClause(ScanColumns columns) {
    this.columns = columns;
  }

  /**
   * Adds to a user's own expression as many filters as fit.
   *
   * @param room the most characters that the added part may take in a URL
   */
  public static @Nullable String extend(
      @Nullable String own, List<Filter> filters, ScanColumns columns, int room) {
    WhereClause clause = new WhereClause(columns);
    List<String> parts = new ArrayList<>();
    Set<String> compared = new HashSet<>();
    // Spark adds IS NOT NULL to every comparison; it is worth sending only when it stands alone.
    for (Filter filter :
        filters.stream().sorted(Comparator.comparing(f -> f instanceof IsNotNull)).toList()) {
      List<String> references = List.of(filter.references());
      Optional<String> part =
          clause
              .translate(filter)
              .filter(text -> !(filter instanceof IsNotNull && compared.containsAll(references)))
              .filter(text -> lengthInUrl(String.join(" and ", parts) + " and " + text) <= room);
      if (part.isPresent()) {
        parts.add(part.get());
        compared.addAll(references);
      }
    }
    if (parts.isEmpty()) {
      return own;
    }
    return (own == null ? "" : "(" + own + ") and ") + String.join(" and ", parts);
  }

  /** Counts every byte but a letter or a digit as three characters. */
  public static int lengthInUrl(String text) {
    return text.getBytes(UTF_8).length * 3 - 2 * text.replaceAll("[^A-Za-z0-9]", "").length();
  }

  private Optional<String> translate(Filter filter) {
    return Comparison.bound(
        filter,
        this::translate,
        (a, b) -> "(" + a + " and " + b + ")",
        (a, b) -> anyOf(List.of(a, b)));
  }

  private Optional<String> translate(Comparison comparison) {
    ScanColumn column = columns.find(comparison.column()).orElse(null);
    String name = column == null ? null : column.property();
    if (column == null || name == null || RESERVED.contains(name) || CONTROL.matcher(name).find()) {
      return Optional.empty();
    }
    String property = "properties[" + quote(name) + "]";
    if (comparison.operator() == Operator.NOT_NULL) {
      // Whether empty text counts as defined is not documented.
      return Optional.of(
          anyOf(List.of("(defined(" + property + "))", test(property, "==", "\"\""))));
    }
    List<String> forms = new ArrayList<>();
    for (Object value : comparison.values()) {
      List<String> ofValue = storedForms(property, column.type(), comparison.operator(), value);
      if (ofValue.isEmpty()) {
        return Optional.empty();
      }
      forms.addAll(ofValue);
    }
    return forms.isEmpty() ? Optional.empty() : Optional.of(anyOf(forms));
  }

  /** Returns the alternatives that together cover a comparison, or none if it cannot be sent. */
  private static List<String> storedForms(
      String property, DataType type, Operator operator, Object value) {
    if (type.equals(DataTypes.StringType) && operator == Operator.IN) {
      return textForms(property, value.toString());
    }
    if (value instanceof Boolean truth
        && (operator == Operator.IN || operator == Operator.NOT_EQUAL)) {
      return textForms(property, String.valueOf(truth == (operator == Operator.IN)));
    }
    return number(type, value)
        .map(
            number ->
                List.of(
                    test(property, symbol(operator), number),
                    test("number(" + property + ")", symbol(operator), number)))
        .orElse(List.of());
  }

  private static List<String> textForms(String property, String text) {
    String asText = test(property, "==", quote(text));
    if (text.equals("true") || text.equals("false") || PLAIN_NUMBER.matcher(text).matches()) {
      return List.of(asText, test(property, "==", signed(text)));
    }
    boolean unsure =
        JSON_NUMBER.matcher(text).matches()
            || UNDOCUMENTED.matcher(text).matches()
            || CONTROL.matcher(text).find();
    return unsure ? List.of() : List.of(asText);
  }

  /** Spells a literal that compares in doubles as it does in the column; a FLOAT's would not. */
  private static Optional<String> number(DataType type, Object value) {
    if (!(value instanceof Number number)
        || value instanceof Float
        || !Double.isFinite(number.doubleValue())
        || (type instanceof DecimalType decimal && decimal.precision() > EXACT_DIGITS)) {
      return Optional.empty();
    }
    BigDecimal exact = new BigDecimal(number.toString()).stripTrailingZeros();
    return exact.precision() - exact.scale() <= EXACT_DIGITS && exact.scale() <= 2 * EXACT_DIGITS
        ? Optional.of(signed(exact.toPlainString()))
        : Optional.empty();
  }

  private static String symbol(Operator operator) {
    return switch (operator) {
      case IN -> "==";
      case NOT_EQUAL -> "!=";
      case LESS -> "<";
      case AT_MOST -> "<=";
      case GREATER -> ">";
      case AT_LEAST -> ">=";
      case NOT_NULL -> throw new IllegalArgumentException("IS NOT NULL compares with nothing");
    };
  }

  // Mixpanel does not document precedence, so everything is in parentheses.
  private static String test(String operand, String symbol, String literal) {
    return "(" + operand + " " + symbol + " " + literal + ")";
  }

  private static String anyOf(List<String> tests) {
    return tests.size() == 1 ? tests.get(0) : "(" + String.join(" or ", tests) + ")";
  }

  private static String signed(String literal) {
    return literal.startsWith("-") ? "(" + literal + ")" : literal;
  }

  private static String quote(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }
}
