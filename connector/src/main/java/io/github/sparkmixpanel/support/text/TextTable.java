package io.github.sparkmixpanel.support.text;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lays cells out in aligned columns, for people. A cell is text or a {@link Figure}. */
public final class TextTable {
  /** A longer cell pushes its own line out, so that one long value does not pad every other. */
  private static final int MAX_PADDED_WIDTH = 80;

  /** Text that is cut shorter than this says too little, so columns are left out instead. */
  private static final int MIN_CUT_WIDTH = 12;

  private static final String GAP = "  ";

  /** A number that is already written out. It is aligned on the right, and never cut. */
  public record Figure(String text) {}

  private record Cell(String text, int width, boolean isNumber) {
    static Cell of(@Nullable Object value) {
      return value instanceof Figure figure
          ? of(figure.text(), true)
          : of(ControlCharacters.of(Objects.toString(value, "")), false);
    }

    static Cell of(String text, boolean isNumber) {
      return new Cell(text, TextWidth.of(text), isNumber);
    }

    Cell cutTo(int columnWidth) {
      return width <= columnWidth ? this : of(TextWidth.cut(text, columnWidth), isNumber);
    }

    String paddedTo(int columnWidth) {
      String padding = " ".repeat(Math.max(0, columnWidth - width));
      return isNumber ? padding + text : text + padding;
    }
  }

  /** The first line holds the names of the columns. */
  private final List<List<Cell>> lines = new ArrayList<>();

  public TextTable(List<String> columns, List<? extends List<? extends @Nullable Object>> rows) {
    lines.add(cells(columns));
    rows.forEach(row -> lines.add(cells(row)));
  }

  /** Returns a line for each field. */
  public static Stream<String> ofFields(List<String> names, List<Object> values) {
    int width = names.stream().mapToInt(TextWidth::of).max().orElse(0);
    return IntStream.range(0, names.size())
        .mapToObj(i -> Cell.of(names.get(i)).paddedTo(width) + GAP + Cell.of(values.get(i)).text())
        .map(String::stripTrailing);
  }

  /** Cuts nothing off. */
  public Stream<String> whole() {
    return layOut(
        IntStream.of(widths(cell -> true))
            .map(width -> Math.min(width, MAX_PADDED_WIDTH))
            .toArray(),
        (cell, width) -> cell);
  }

  /** Cuts the widest text, and then leaves out the last columns, with a line that names them. */
  public Stream<String> within(int screenWidth) {
    int[] wanted = widths(cell -> true);
    int[] ofNumbers = widths(Cell::isNumber);
    BiFunction<Integer, Integer, int[]> capped =
        (columns, cap) ->
            IntStream.range(0, columns)
                .map(i -> Math.max(ofNumbers[i], Math.min(wanted[i], cap)))
                .toArray();
    int shown = wanted.length;
    while (shown > 1 && total(capped.apply(shown, MIN_CUT_WIDTH)) > screenWidth) {
      shown--;
    }
    int cap = screenWidth;
    while (cap > MIN_CUT_WIDTH && total(capped.apply(shown, cap)) > screenWidth) {
      cap--;
    }
    String hidden = lines.get(0).stream().skip(shown).map(Cell::text).collect(joining(", "));
    return Stream.concat(
        layOut(capped.apply(shown, cap), Cell::cutTo),
        shown == wanted.length
            ? Stream.empty()
            : Stream.of(TextWidth.cut("Only with -f table: " + hidden, screenWidth)));
  }

  private Stream<String> layOut(int[] widths, BiFunction<Cell, Integer, Cell> fit) {
    List<Cell> rule = cells(IntStream.of(widths).mapToObj("-"::repeat).toList());
    return Stream.concat(Stream.of(lines.get(0), rule), lines.stream().skip(1))
        .map(
            line ->
                IntStream.range(0, widths.length)
                    .mapToObj(i -> fit.apply(line.get(i), widths[i]).paddedTo(widths[i]))
                    .collect(joining(GAP))
                    .stripTrailing());
  }

  /** Returns the width of each column's widest cell of a kind. */
  private int[] widths(Predicate<Cell> kind) {
    return IntStream.range(0, lines.get(0).size())
        .map(
            i ->
                lines.stream()
                    .map(line -> line.get(i))
                    .filter(kind)
                    .mapToInt(Cell::width)
                    .max()
                    .orElse(0))
        .toArray();
  }

  private static int total(int[] widths) {
    return IntStream.of(widths).sum() + GAP.length() * (widths.length - 1);
  }

  private static List<Cell> cells(List<? extends @Nullable Object> values) {
    return values.stream().map(Cell::of).toList();
  }
}
