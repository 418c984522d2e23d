package io.github.sparkmixpanel.chart;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** One picture. Its text is as Mixpanel gave it, so whoever draws it must make that harmless. */
public sealed interface ReportChart {
  /** Tells it from the report's other charts. It may be empty. */
  String title();

  /** Values over two dates or more, with the largest line first. */
  record Lines(String title, Scale scale, List<String> dates, List<Line> lines)
      implements ReportChart {}

  /** A value for each date. */
  record Line(String name, List<Datum> values) {
    /** Is false beyond either end. */
    public boolean isDrawn(int date) {
      return date >= 0 && date < values.size() && values.get(date).isDrawn();
    }
  }

  /** A list of bars, or a tree of them in which each is followed by those below it. */
  record Bars(String title, Scale scale, List<Bar> bars) implements ReportChart {
    /** Returns the position of the bar that one hangs from, or -1 for a root. */
    public int parentOf(int position) {
      int parent = position - 1;
      while (parent >= 0 && bars.get(parent).depth() >= bars.get(position).depth()) {
        parent--;
      }
      return parent;
    }

    public boolean isLastChild(int position) {
      int depth = bars.get(position).depth();
      return bars.stream()
          .skip(position + 1L)
          .takeWhile(later -> later.depth() >= depth)
          .noneMatch(later -> later.depth() == depth);
    }
  }

  /**
   * One bar.
   *
   * @param depth 0, except below the root of a tree
   * @param remark follows the value, and may be empty
   */
  record Bar(String label, int depth, Datum value, String remark) {}

  /**
   * Cohorts by the time since their birth.
   *
   * @param unit what the buckets, which count from 0, are
   * @param average of the buckets that have ended
   */
  record Grid(String title, Scale scale, String unit, List<GridRow> rows, Optional<GridRow> average)
      implements ReportChart {
    public int buckets() {
      return rows.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
    }

    public List<Datum> cells() {
      return Stream.concat(average.stream(), rows.stream())
          .flatMap(row -> row.cells().stream())
          .toList();
    }

    /** Returns 0 to 1. Most rates are far below the first, so the root spreads the low ones out. */
    public double shadeOf(Datum cell) {
      return cell.isDrawn() && !cell.isUnfinished() ? Math.sqrt(scale.position(cell.number())) : 0;
    }
  }

  /** A cohort, with a cell for each bucket that it has reached. */
  record GridRow(String cohort, Datum size, List<Datum> cells) {}
}
