package io.github.sparkmixpanel.cli.check;

import io.github.sparkmixpanel.SqlResult;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Compares the counts of one report from both engines. It quotes none of the project's values. */
final class ReportDifference {
  /** Later buckets reach past the days that were downloaded. */
  private static final int LAST_BUCKET = ReportProbe.DAYS - 2;

  /** Where a count stands. Metrics' names are left out, since only two of Mixpanel's are known. */
  private record Place(String shown, String segment) {}

  private ReportDifference() {}

  static Finding between(SqlResult mixpanel, SqlResult spark) {
    Map<Place, Long> theirs = countsOf(mixpanel);
    Map<Place, Long> ours = countsOf(spark);
    Set<Place> places = new LinkedHashSet<>(theirs.keySet());
    places.addAll(ours.keySet());
    List<Place> differing =
        places.stream()
            .filter(place -> !Objects.equals(theirs.get(place), ours.get(place)))
            .toList();
    if (differing.isEmpty()) {
      return places.isEmpty()
          ? Finding.unknown("both are empty")
          : Finding.holds("all " + places.size() + " counts are equal");
    }
    Place first = differing.get(0);
    return Finding.fails(
        "%s of %s counts differ; %s is %s in Mixpanel and %s in Spark"
            .formatted(
                differing.size(),
                places.size(),
                first.shown(),
                theirs.getOrDefault(first, 0L),
                ours.getOrDefault(first, 0L)));
  }

  /** Either engine may leave a zero out. */
  private static Map<Place, Long> countsOf(SqlResult report) {
    Map<Place, Long> counts = new LinkedHashMap<>();
    int column = report.columns().indexOf("count");
    for (List<@Nullable Object> row : report.rows()) {
      if (row.get(column) instanceof Number count && count.longValue() != 0) {
        placeOf(report.columns(), row)
            .ifPresent(place -> counts.merge(place, count.longValue(), Long::sum));
      }
    }
    return counts;
  }

  private static Optional<Place> placeOf(List<String> columns, List<@Nullable Object> row) {
    return switch (columns.get(0)) {
      case "date" -> Optional.of(new Place(String.valueOf(row.get(0)), ""));
      case "step" -> Optional.of(new Place("step " + row.get(0), ""));
      case "cohort_date" ->
          Optional.of(new Place("bucket " + row.get(1), ""))
              .filter(any -> row.get(1) instanceof Integer bucket && bucket <= LAST_BUCKET);
      default ->
          Optional.of(
              new Place(
                  "undefined".equals(row.get(1)) ? "the segment undefined" : "a segment",
                  String.valueOf(row.get(1))));
    };
  }
}
