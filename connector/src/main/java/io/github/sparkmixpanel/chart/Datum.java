package io.github.sparkmixpanel.chart;

import java.math.RoundingMode;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.Locale;

/**
 * A number, and how a person would write it. No locale changes that.
 *
 * @param isUnfinished whether its time has not ended, so that it may still grow
 */
public record Datum(double number, String text, boolean isUnfinished) {
  /** Explains the mark of an unfinished number. */
  public static final String NOTE = "* has not ended yet";

  static final Datum MISSING = new Datum(Double.NaN, "–");

  private static final DecimalFormatSymbols SYMBOLS = DecimalFormatSymbols.getInstance(Locale.ROOT);
  private static final int MINUTE = 60;
  private static final int HOUR = 60 * MINUTE;
  private static final int DAY = 24 * HOUR;

  Datum(double number, String text) {
    this(number, text, false);
  }

  /** Such as {@code 3,488}, {@code 12.35}, {@code 0.00123} or {@code 1.5E18}. */
  public static Datum amount(double number) {
    double size = Math.abs(number);
    if (size == 0) {
      return new Datum(0, "0"); // Without the sign that a zero can have.
    } else if (size >= 1e15 || size < 1e-4) {
      return written(number, "0.##E0");
    }
    return written(number, size < 1 ? "0.###" + "#".repeat((int) -Math.log10(size)) : "#,##0.##");
  }

  /** Such as {@code 65.1%}. Only none is 0%, and only all is 100%. */
  static Datum share(double ratio) {
    if (ratio > 0 && ratio < 0.001) {
      return new Datum(ratio, "<0.1%");
    } else if (ratio > 0.999 && ratio < 1) {
      return new Datum(ratio, ">99.9%");
    }
    return written(ratio, ratio == 0 || ratio == 1 ? "0%" : "#,##0.0%");
  }

  /** Such as {@code 2d 1h}, {@code 3m 20s} or {@code 0.4s}. */
  static Datum duration(double seconds) {
    if (!Double.isFinite(seconds)) {
      return amount(seconds);
    } else if (seconds < MINUTE) {
      return written(seconds, "0.#s");
    }
    long whole = Math.round(seconds);
    if (whole < HOUR) {
      return new Datum(seconds, whole / MINUTE + "m " + whole % MINUTE + "s");
    } else if (whole < DAY) {
      return new Datum(seconds, whole / HOUR + "h " + whole % HOUR / MINUTE + "m");
    }
    return new Datum(seconds, whole / DAY + "d " + whole % DAY / HOUR + "h");
  }

  Datum unfinished() {
    return new Datum(number, text + "*", true);
  }

  /** A missing, undefined or infinite number has no place on a scale. */
  public boolean isDrawn() {
    return Double.isFinite(number);
  }

  private static Datum written(double number, String pattern) {
    DecimalFormat format = new DecimalFormat(pattern, SYMBOLS);
    format.setRoundingMode(RoundingMode.HALF_UP);
    return new Datum(number, format.format(number));
  }
}
