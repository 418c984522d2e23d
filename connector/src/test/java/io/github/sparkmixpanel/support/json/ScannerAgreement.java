package io.github.sparkmixpanel.support.json;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The one check behind the property tests and {@code bin/fuzz}: the scanner never differs from
 * Jackson.
 */
public final class ScannerAgreement {
  private static final List<String> PICKED =
      List.of("time", "a", "", "é", "?", "\uD800", "x".repeat(65));
  private static final EnvelopeScanner SCANNER = new EnvelopeScanner("event", "properties", PICKED);
  private static final EnvelopeReader READER = new EnvelopeReader("event", "properties", PICKED);

  private ScannerAgreement() {}

  /** Jazzer's entry point. */
  public static void fuzzerTestOneInput(byte[] record) {
    check(record);
  }

  /** Returns whether the scanner was sure. */
  static boolean check(byte[] record) {
    // What lies around the record in a buffer must not matter, and here it looks like more JSON.
    byte[] buffer =
        ("[" + new String(record, ISO_8859_1) + "\"}}5\"}]}}       ").getBytes(ISO_8859_1);
    JsonSlice inside = new JsonSlice(buffer, 1, 1 + record.length);
    JsonSlice alone = new JsonSlice(record, 0, record.length);
    String expected = outcome(() -> READER.parse(alone));
    for (JsonSlice slice : List.of(inside, alone)) {
      String actual = outcome(() -> READER.read(slice));
      if (!actual.equals(expected)) {
        throw new AssertionError(
            HexFormat.of().formatHex(record) + " gave " + actual + ", not " + expected);
      }
    }
    return inside.scanWith(SCANNER) != null;
  }

  @FunctionalInterface
  private interface Reading {
    Envelope get() throws MalformedJsonException;
  }

  private static String outcome(Reading reading) {
    try {
      Envelope envelope = reading.get();
      return Stream.concat(
              Stream.of(envelope.label(), envelope.body()),
              IntStream.range(0, PICKED.size()).mapToObj(envelope::picked))
          .map(value -> value == null ? "none" : value.json() + " = " + value.text())
          .collect(joining("\n"));
    } catch (MalformedJsonException refused) {
      return "refused: " + refused.getMessage();
    }
  }
}
