package io.github.sparkmixpanel.chart;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The range of a chart's values. It holds 0, so that lengths compare truly. */
public record Scale(double low, double high) {
  private static final BigDecimal MAX_STEPS = BigDecimal.valueOf(5);

  static Scale over(Stream<Datum> values) {
    DoubleSummaryStatistics range =
        values.filter(Datum::isDrawn).mapToDouble(Datum::number).summaryStatistics();
    double low = Math.min(0, range.getMin());
    double high = Math.max(0, range.getMax());
    return new Scale(low, low == high ? 1 : high);
  }

  /** Returns the scale from the first of these ticks to the last. */
  public static Scale between(List<Datum> ticks) {
    return over(ticks.stream());
  }

  /** Returns 0 for the low end and 1 for the high end. */
  public double position(double number) {
    double size = Math.max(-low, high); // Dividing first, as high - low could overflow.
    return (number / size - low / size) / (high / size - low / size);
  }

  /** Returns a few round numbers, evenly spaced and rising, that cover the range. */
  public List<Datum> ticks() {
    BigDecimal from = BigDecimal.valueOf(low);
    BigDecimal to = BigDecimal.valueOf(high);
    BigDecimal step = roundedUp(to.subtract(from).divide(MAX_STEPS));
    return IntStream.rangeClosed(
            from.divide(step, 0, RoundingMode.FLOOR).intValue(),
            to.divide(step, 0, RoundingMode.CEILING).intValue())
        .mapToDouble(steps -> step.multiply(BigDecimal.valueOf(steps)).doubleValue())
        .map(tick -> Math.max(-Double.MAX_VALUE, Math.min(tick, Double.MAX_VALUE)))
        .mapToObj(Datum::amount)
        .toList();
  }

  /** Returns 1, 2 or 5 times a power of ten. */
  private static BigDecimal roundedUp(BigDecimal step) {
    int power = step.precision() - step.scale() - 1;
    return IntStream.of(1, 2, 5, 10)
        .mapToObj(digit -> BigDecimal.valueOf(digit).scaleByPowerOfTen(power))
        .filter(round -> round.compareTo(step) >= 0)
        .findFirst()
        .orElseThrow();
  }
}
