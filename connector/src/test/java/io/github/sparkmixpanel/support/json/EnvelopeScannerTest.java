package io.github.sparkmixpanel.support.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.testing.Exports;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.core.JacksonException;

class EnvelopeScannerTest {
  private static final List<String> NAMES =
      List.of(
          "event",
          "properties",
          "time",
          "a",
          "",
          "é",
          "?",
          "b",
          "x".repeat(65),
          "x".repeat(129),
          "\\u0061",
          "🛒");

  private static final List<String> SCALARS =
      List.of(
          "0",
          "-0",
          "12345678901234567890",
          "-1.50e+7",
          "2E-3",
          "true",
          "false",
          "null",
          "\"\"",
          "\"plain text, and long enough\"",
          "\"\\\"\\\\\\/\\b\\f\\n\\r\\t\"",
          "\"\\u00e9\\ud83d\\uded2\"",
          "\"\\ud83d\"",
          "\"é選🛒\u007f\u2028\"");

  private static final byte[] DAMAGE =
      HexFormat.of().parseHex("00090a1f20222b2c2d2e30393a455b5c5d656e757b7d7f80bfc0c2e0edf0f4f5ff");

  @net.jqwik.api.Property(tries = 20_000, seed = "1")
  void agreesWithJacksonOnRecords(@ForAll long seed) {
    byte[] record = record(new Random(seed));
    String text = new String(record, UTF_8);
    boolean isOrdinary =
        !text.contains("\\u0061")
            && !text.contains("\\ud83d\"")
            && text.split("\"properties\"", -1).length == 2;

    assertThat(ScannerAgreement.check(record) || !isOrdinary)
        .as("the scanner should take %s", text)
        .isTrue();
  }

  @net.jqwik.api.Property(tries = 60_000, seed = "2")
  void agreesWithJacksonOnDamagedRecords(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] whole = record(random);
    int at = random.nextInt(whole.length);
    byte[] damaged =
        Exports.concat(
            Arrays.copyOf(whole, at),
            random.nextBoolean() ? new byte[0] : new byte[] {DAMAGE[random.nextInt(DAMAGE.length)]},
            Arrays.copyOfRange(
                whole,
                random.nextInt(9) == 0 ? whole.length : at + random.nextInt(2),
                whole.length));

    assertThatCode(() -> ScannerAgreement.check(damaged)).doesNotThrowAnyException();
  }

  @ParameterizedTest
  @ValueSource(ints = {30, 40, 300, 1001, 60_000})
  void leavesWhatIsNearALimitToJackson(int size) {
    Stream.of(
            "[".repeat(size) + "]".repeat(size),
            "1".repeat(size),
            "{\"" + "n".repeat(size) + "\":1}")
        .map(value -> ("{\"event\":\"E\",\"properties\":{\"a\":" + value + "}}").getBytes(UTF_8))
        .forEach(
            record ->
                assertThatCode(() -> ScannerAgreement.check(record)).doesNotThrowAnyException());
  }

  @Test
  void anExponentThatNoDecimalHoldsIsAFaultLikeAnyOther() {
    String huge = "{\"a\":-0.5e222222222222222223";

    assertThat(ScannerAgreement.check((huge + " x").getBytes(UTF_8))).isFalse();
    assertThat(Json.tryParse(huge + "}")).isEmpty();
    assertThatThrownBy(() -> Json.parseUnique(huge + "}")).isInstanceOf(JacksonException.class);
  }

  private static byte[] record(Random random) {
    String space = random.nextBoolean() ? "" : " ";
    String more = random.nextInt(4) == 0 ? "," + member(random, space, 1) : "";
    return ("{\"event\":"
            + space
            + value(random, space, 2)
            + ",\"properties\":"
            + object(random, space, 0)
            + more
            + "}")
        .getBytes(UTF_8);
  }

  private static String object(Random random, String space, int depth) {
    return Stream.generate(() -> member(random, space, depth))
        .limit(random.nextInt(6))
        .collect(joining("," + space, "{", "}"));
  }

  private static String member(Random random, String space, int depth) {
    return '"'
        + NAMES.get(random.nextInt(NAMES.size()))
        + "\":"
        + space
        + value(random, space, depth + 1);
  }

  private static String value(Random random, String space, int depth) {
    return switch (depth > 2 ? 2 : random.nextInt(8)) {
      case 0 -> object(random, space, depth);
      case 1 ->
          Stream.generate(() -> value(random, space, depth + 1))
              .limit(random.nextInt(3))
              .collect(joining("," + space, "[", "]"));
      default -> SCALARS.get(random.nextInt(SCALARS.size()));
    };
  }
}
