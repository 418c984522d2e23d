package io.github.sparkmixpanel.cli.output;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.support.Csv;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes lines of CSV in which text stays text, since anyone can send Mixpanel a formula. */
final class CsvWriter {
  /** Some spreadsheets pass over spaces first, and some take the full-width signs too. */
  private static final Pattern FORMULA =
      Pattern.compile("[\\t\\r]|\\s*[-+=@\\uff0d\\uff0b\\uff1d\\uff20]");

  private static final Pattern NUMBER =
      Pattern.compile("[-+](\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

  private final boolean isRaw;
  private long guardedCells;

  CsvWriter(boolean isRaw) {
    this.isRaw = isRaw;
  }

  /** A null is an empty field, and empty text a pair of quotes. */
  String line(List<? extends @Nullable Object> values) {
    return values.stream().map(this::field).collect(joining(","));
  }

  /** Says what was changed in the lines so far, if anything was. */
  Optional<String> note() {
    return guardedCells == 0
        ? Optional.empty()
        : Optional.of(
            "An apostrophe was put before text that a spreadsheet would run as a formula, in %s. --raw leaves it out."
                .formatted(guardedCells == 1 ? "1 cell" : guardedCells + " cells"));
  }

  private String field(@Nullable Object value) {
    return ValueWriter.text(value)
        .map(text -> isRaw || value instanceof Number ? text : guarded(text))
        .map(CsvWriter::quoted)
        .orElse("");
  }

  private String guarded(String text) {
    if (!FORMULA.matcher(text).lookingAt() || NUMBER.matcher(text).matches()) {
      return text;
    }
    guardedCells++;
    return "'" + text;
  }

  private static String quoted(String text) {
    return text.isEmpty() ? "\"\"" : Csv.field(text);
  }
}
