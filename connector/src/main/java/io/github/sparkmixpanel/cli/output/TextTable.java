package io.github.sparkmixpanel.cli.output;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lays values out in aligned columns, for people. Nothing is cut off. */
final class TextTable {
  /** A longer cell pushes its own line out, so that one long value does not pad every other. */
  private static final int MAX_PADDED_WIDTH = 80;

  private static final Pattern WIDE =
      Pattern.compile(
          "[\\p{IsHan}\\p{IsHangul}\\x{3000}-\\x{30ff}\\x{ff01}-\\x{ff60}\\x{1f300}-\\x{1faff}]");

  private record Cell(String text, int width, boolean isNumber) {
    static Cell of(@Nullable Object value) {
      String text = ControlCharacters.of(ValueWriter.text(value).orElse(""));
      int width =
          text.codePointCount(0, text.length()) + (int) WIDE.matcher(text).results().count();
      return new Cell(text, width, value instanceof Number);
    }

    String paddedTo(int columnWidth) {
      String padding = " ".repeat(Math.max(0, columnWidth - width));
      return isNumber ? padding + text : text + padding;
    }
  }

  private TextTable() {}

  static Stream<String> of(
      List<String> columns, List<? extends List<? extends @Nullable Object>> rows) {
    List<List<Cell>> lines = new ArrayList<>(List.of(cells(columns)));
    rows.forEach(row -> lines.add(cells(row)));
    lines.add(1, cells(IntStream.of(widths(lines, columns.size())).mapToObj("-"::repeat).toList()));
    return align(lines, columns.size());
  }

  static Stream<String> of(OutputFields fields) {
    return align(
        IntStream.range(0, fields.names().size())
            .mapToObj(
                i ->
                    cells(List.of(fields.names().get(i), ValueWriter.text(fields.values().get(i)))))
            .toList(),
        2);
  }

  private static List<Cell> cells(List<? extends @Nullable Object> values) {
    return values.stream().map(Cell::of).toList();
  }

  private static Stream<String> align(List<List<Cell>> lines, int columns) {
    int[] widths = widths(lines, columns);
    return lines.stream()
        .map(
            line ->
                IntStream.range(0, columns)
                    .mapToObj(i -> line.get(i).paddedTo(widths[i]))
                    .collect(joining("  "))
                    .stripTrailing());
  }

  private static int[] widths(List<List<Cell>> lines, int columns) {
    return IntStream.range(0, columns)
        .map(
            i ->
                Math.min(
                    MAX_PADDED_WIDTH,
                    lines.stream().mapToInt(line -> line.get(i).width()).max().orElse(0)))
        .toArray();
  }
}
