package io.github.sparkmixpanel.spark.read.column;

import io.github.sparkmixpanel.client.export.RawTime;
import io.github.sparkmixpanel.spark.compat.Variants;
import io.github.sparkmixpanel.support.json.IsoTime;
import io.github.sparkmixpanel.support.json.JsonSlice;
import io.github.sparkmixpanel.support.json.JsonSlice.Kind;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.regex.Pattern;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * The coercion table of docs/guide/read.md. Each conversion returns null for a value that does not
 * fit. Filter pushdown relies on these rules: widen one only together with {@code WhereClause}.
 */
public final class ScalarCoercions {
  /** The strings that Mixpanel's own {@code number()} is documented to parse. */
  private static final Pattern DECIMAL = Pattern.compile("-?\\d{1,100}(\\.\\d{1,100})?");

  private static final Map<DataType, Function<JsonSlice, @Nullable Object>> BY_TYPE =
      Map.ofEntries(
          Map.entry(DataTypes.BooleanType, ScalarCoercions::toBoolean),
          Map.entry(DataTypes.ByteType, whole(Byte.SIZE, number -> (byte) number)),
          Map.entry(DataTypes.ShortType, whole(Short.SIZE, number -> (short) number)),
          Map.entry(DataTypes.IntegerType, whole(Integer.SIZE, number -> (int) number)),
          Map.entry(DataTypes.LongType, whole(Long.SIZE, number -> number)),
          Map.entry(DataTypes.FloatType, fractional(Float::valueOf)),
          Map.entry(DataTypes.DoubleType, fractional(Double::valueOf)),
          Map.entry(DataTypes.BinaryType, ScalarCoercions::toBinary),
          Map.entry(
              DataTypes.DateType, time(time -> (int) time.local().toLocalDate().toEpochDay())),
          Map.entry(DataTypes.TimestampType, time(time -> micros(time.instantIn(ZoneOffset.UTC)))),
          Map.entry(
              DataTypes.TimestampNTZType,
              time(time -> micros(time.local().toInstant(ZoneOffset.UTC)))));

  private ScalarCoercions() {}

  static Optional<Function<JsonSlice, @Nullable Object>> to(DataType type) {
    if (type instanceof StringType) {
      return Optional.of(value -> value.text(UTF8String::fromBytes));
    }
    if (type instanceof DecimalType decimal) {
      return Optional.of(value -> toDecimal(value, decimal.precision(), decimal.scale()));
    }
    if (Variants.isVariant(type)) {
      return Optional.of(Variants.newParser());
    }
    return Optional.ofNullable(BY_TYPE.get(type));
  }

  private static @Nullable Boolean toBoolean(JsonSlice value) {
    return switch (value.text()) {
      case "true" -> true;
      case "false" -> false;
      default -> null;
    };
  }

  private static Function<JsonSlice, @Nullable Object> whole(int bits, LongFunction<Object> box) {
    return value -> {
      BigDecimal number = exact(value, 19, 0);
      return number != null && number.unscaledValue().bitLength() < bits
          ? box.apply(number.longValue())
          : null;
    };
  }

  private static Function<JsonSlice, @Nullable Object> fractional(Function<String, Number> parse) {
    return value -> {
      String text = numberText(value);
      Number number = text == null ? null : parse.apply(text);
      return number != null && Double.isFinite(number.doubleValue()) ? number : null;
    };
  }

  private static @Nullable Decimal toDecimal(JsonSlice value, int precision, int scale) {
    BigDecimal number = exact(value, precision, scale);
    return number == null ? null : Decimal.apply(number, precision, scale);
  }

  /**
   * Returns the number if it needs no rounding. The checks come first, as 1e999999 is small JSON.
   */
  private static @Nullable BigDecimal exact(JsonSlice value, int precision, int scale) {
    String text = numberText(value);
    if (text == null) {
      return null;
    }
    try {
      BigDecimal number = new BigDecimal(text).stripTrailingZeros();
      long wholeDigits = number.signum() == 0 ? 0 : (long) number.precision() - number.scale();
      return number.scale() <= scale && wholeDigits <= precision - scale
          ? number.setScale(scale, RoundingMode.UNNECESSARY)
          : null;
    } catch (NumberFormatException | ArithmeticException hugeExponent) {
      return null;
    }
  }

  private static @Nullable String numberText(JsonSlice value) {
    String text = value.text();
    return value.kind() == Kind.NUMBER || DECIMAL.matcher(text).matches() ? text : null;
  }

  private static byte @Nullable [] toBinary(JsonSlice value) {
    try {
      return value.kind() == Kind.STRING ? Base64.getDecoder().decode(value.text()) : null;
    } catch (IllegalArgumentException notBase64) {
      return null;
    }
  }

  private static Function<JsonSlice, @Nullable Object> time(Function<IsoTime, Object> convert) {
    return value ->
        (value.kind() == Kind.NUMBER ? fromEpoch(value) : IsoTime.parse(value.text()))
            .map(convert)
            .orElse(null);
  }

  private static Optional<IsoTime> fromEpoch(JsonSlice number) {
    return RawTime.parse(number)
        .map(time -> LocalDateTime.ofInstant(Instant.ofEpochMilli(time.millis()), ZoneOffset.UTC))
        .map(utc -> new IsoTime(utc, ZoneOffset.UTC));
  }

  /** Returns a timestamp as Spark holds it. */
  public static long micros(Instant instant) {
    return instant.getEpochSecond() * 1_000_000 + instant.getNano() / 1000;
  }
}
