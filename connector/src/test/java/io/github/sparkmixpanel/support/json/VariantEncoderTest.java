package io.github.sparkmixpanel.support.json;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.types.variant.Variant;
import org.apache.spark.types.variant.VariantBuilder;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Compares with Spark 4's own encoder, whose small jar works beside Spark 3.5. */
class VariantEncoderTest {
  private static final List<String> NAMES =
      List.of(
          "",
          "a",
          "A",
          "ab",
          "é",
          "😀",
          "\uFF21",
          "a\\n",
          "$initial_referrer",
          "$initial_referring",
          "$initial");
  private static final List<String> SCALARS =
      List.of(
          "null",
          "true",
          "false",
          "0",
          "-0",
          "127",
          "128",
          "-128",
          "-32769",
          "2147483648",
          "999999999999999999",
          "9999999999999999999",
          "1.50",
          "-0.0",
          "0.000000001",
          "0.0000000001",
          "99999999.9",
          "999999999.9",
          "1e3",
          "2.5E-1",
          "\"\"",
          "\"é\\\"\\\\\\t\"",
          "\"\\u00e9\\ud83d\"",
          '"' + "x".repeat(63) + '"',
          '"' + "x".repeat(64) + '"',
          '"' + "x".repeat(300) + '"');

  private final Random random = new Random(15);
  private final VariantEncoder encoder = new VariantEncoder();

  @Test
  void whateverItTakesItEncodesAsSparkDoes() throws IOException {
    int taken = 0;
    for (int i = 0; i < 5000; i++) {
      taken += agrees(value(0)) ? 1 : 0;
    }

    assertThat(taken).isBetween(2500, 4900);
    assertThat(agrees(wide(255, 0))).isTrue();
    assertThat(agrees("[" + wide(250, 0) + "," + wide(250, 250) + "]")).isTrue();
    assertThat(agrees("[".repeat(250) + "]".repeat(250))).isTrue();
    assertThat(agrees(wide(256, 0))).isFalse();
    assertThat(agrees("[" + wide(250, 0) + "," + wide(250, 250) + "," + wide(250, 500) + "]"))
        .isFalse();
  }

  @Test
  void membersAndItemsAreThoseThatJacksonFinds() {
    for (int i = 0; i < 2000; i++) {
      String json = value(0).replace("\\ud83d", "");
      JsonNode tree = Json.parse(json);
      JsonSlice slice = JsonSlice.of(json);
      if (tree.isObject()) {
        assertThat(slice.members().keySet()).containsExactlyElementsOf(tree.propertyNames());
        slice
            .members()
            .forEach(
                (name, value) -> assertThat(Json.parse(value.json())).isEqualTo(tree.get(name)));
      } else if (tree.isArray()) {
        assertThat(slice.items())
            .map(item -> Json.parse(item.json()))
            .isEqualTo(tree.valueStream().toList());
      } else if (tree.isString()) {
        assertThat(slice.text()).isEqualTo(tree.stringValue());
      }
    }
  }

  private boolean agrees(String json) throws IOException {
    VariantEncoder.Encoded ours = encoder.encode(JsonSlice.of(json));
    if (ours != null) {
      Variant sparks = VariantBuilder.parseJson(json, /* allowDuplicateKeys= */ true);
      assertThat(ours.value()).as(json).isEqualTo(sparks.getValue());
      assertThat(ours.metadata()).as(json).isEqualTo(sparks.getMetadata());
    }
    return ours != null;
  }

  private String value(int depth) {
    String space = random.nextInt(4) == 0 ? " \n" : "";
    return switch (depth > 2 ? 2 : random.nextInt(depth + 3)) {
      case 0 ->
          items(
              () -> '"' + pick(NAMES) + '"' + space + ":" + space + value(depth + 1),
              "{" + space,
              space + "}");
      case 1 -> items(() -> value(depth + 1) + space, "[", "]");
      default -> pick(SCALARS);
    };
  }

  private String items(Supplier<String> item, String open, String close) {
    return Stream.generate(item).limit(random.nextInt(4)).collect(joining(",", open, close));
  }

  private static String wide(int members, int first) {
    return IntStream.range(first, first + members)
        .mapToObj(i -> "\"property " + i + "\":" + i)
        .collect(joining(",", "{", "}"));
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
