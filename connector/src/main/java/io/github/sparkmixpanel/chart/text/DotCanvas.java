package io.github.sparkmixpanel.chart.text;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.Stream;

/** Cells of Braille characters, each two dots wide and four high. Dots count from the top left. */
final class DotCanvas {
  static final int DOTS_ACROSS = 2;
  static final int DOTS_DOWN = 4;

  private static final char NO_DOTS = 0x2800;
  private static final int[][] BITS = {{0x01, 0x02, 0x04, 0x40}, {0x08, 0x10, 0x20, 0x80}};

  /** A place on the canvas. */
  record Dot(int x, int y) {}

  private static final class Cell {
    private int dots;
    private int series;
    private String marker = "";
  }

  private final List<List<Cell>> cells;

  DotCanvas(int columns, int rows) {
    cells =
        Stream.generate(() -> Stream.generate(Cell::new).limit(columns).toList())
            .limit(rows)
            .toList();
  }

  void join(Dot from, Dot to, int series) {
    int steps = Math.max(1, Math.max(Math.abs(to.x() - from.x()), Math.abs(to.y() - from.y())));
    for (int step = 0; step <= steps; step++) {
      float part = (float) step / steps;
      Dot dot =
          new Dot(
              from.x() + Math.round(part * (to.x() - from.x())),
              from.y() + Math.round(part * (to.y() - from.y())));
      Cell cell = cellAt(dot);
      cell.dots |= BITS[dot.x() % DOTS_ACROSS][dot.y() % DOTS_DOWN];
      cell.series = series;
    }
  }

  /** Covers the dots of a cell. */
  void mark(Dot dot, String marker) {
    cellAt(dot).marker = marker;
  }

  String row(int row, Pen pen) {
    return cells.get(row).stream().map(cell -> text(cell, pen)).collect(joining());
  }

  private Cell cellAt(Dot dot) {
    return cells.get(dot.y() / DOTS_DOWN).get(dot.x() / DOTS_ACROSS);
  }

  private static String text(Cell cell, Pen pen) {
    if (!cell.marker.isEmpty()) {
      return cell.marker;
    }
    return cell.dots == 0 ? " " : pen.colored(cell.series, Character.toString(NO_DOTS + cell.dots));
  }
}
