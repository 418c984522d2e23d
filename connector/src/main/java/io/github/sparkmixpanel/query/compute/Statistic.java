package io.github.sparkmixpanel.query.compute;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.option.Spelling;
import java.math.BigDecimal;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * One number made of many values.
 *
 * @param percent which percentile, if it is one
 */
public record Statistic(Kind kind, double percent) {
  /** How the values are combined. */
  public enum Kind {
    SUM,
    AVERAGE,
    MIN,
    MAX,
    PERCENTILE,
    DISTINCT
  }

  /**
   * Reads any of the options' names for one, such as {@code p90}. Returns empty for other maths.
   */
  public static Optional<Statistic> of(Enum<?> math, @Nullable BigDecimal percentile) {
    String name = Spelling.of(math);
    return Optional.ofNullable(
        switch (name) {
          case "total" -> new Statistic(Kind.SUM, 0);
          case "average" -> new Statistic(Kind.AVERAGE, 0);
          case "min" -> new Statistic(Kind.MIN, 0);
          case "max" -> new Statistic(Kind.MAX, 0);
          case "unique", "unique_values" -> new Statistic(Kind.DISTINCT, 0);
          case "median" -> new Statistic(Kind.PERCENTILE, 50);
          case "p25", "p75", "p90", "p99" ->
              new Statistic(Kind.PERCENTILE, Integer.parseInt(name.substring(1)));
          case "percentile" ->
              new Statistic(Kind.PERCENTILE, requireNonNull(percentile).doubleValue());
          default -> null;
        });
  }

  /**
   * Adds a property's value, or each of a list's. All but a distinct count pass over non-numbers.
   */
  public void add(Tally tally, JsonNode value) {
    for (JsonNode item : PropertyValues.items(value)) {
      if (kind == Kind.DISTINCT) {
        tally.addText(PropertyValues.text(item));
      } else {
        PropertyValues.number(item).ifPresent(number -> add(tally, number.doubleValue()));
      }
    }
  }

  public void add(Tally tally, double value) {
    switch (kind) {
      case PERCENTILE -> tally.addAndKeep(value);
      case DISTINCT -> tally.addText(Double.toString(value));
      default -> tally.add(value);
    }
  }

  /** Of no values, a sum or a count is 0, and anything else null. */
  public @Nullable Double of(@Nullable Tally tally) {
    if (tally == null || tally.count() == 0) {
      return kind == Kind.SUM || kind == Kind.DISTINCT ? Double.valueOf(0) : null;
    }
    return switch (kind) {
      case SUM -> tally.sum();
      case AVERAGE -> tally.sum() / tally.count();
      case MIN -> tally.min();
      case MAX -> tally.max();
      case PERCENTILE -> tally.percentile(percent);
      case DISTINCT -> (double) tally.distinctTexts();
    };
  }
}
