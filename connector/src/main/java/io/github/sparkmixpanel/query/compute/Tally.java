package io.github.sparkmixpanel.query.compute;

import static java.util.Objects.requireNonNullElse;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What is known of a cell's values. Tallies of different users add up. */
public final class Tally {

  private long count;
  private double sum;
  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;

  // Only percentiles and distinct counts keep these.
  private @Nullable HashMap<Double, Long> frequencies;
  private @Nullable HashSet<String> texts;

  public void add(double value) {
    count++;
    sum += value;
    min = Math.min(min, value);
    max = Math.max(max, value);
  }

  void addAndKeep(double value) {
    add(value);
    frequencies().merge(value, 1L, Long::sum);
  }

  void addText(String text) {
    count++;
    texts().add(text);
  }

  public Tally merge(Tally other) {
    count += other.count;
    sum += other.sum;
    min = Math.min(min, other.min);
    max = Math.max(max, other.max);
    if (other.frequencies != null) {
      other.frequencies.forEach((value, times) -> frequencies().merge(value, times, Long::sum));
    }
    if (other.texts != null) {
      texts().addAll(other.texts);
    }
    return this;
  }

  void writeTo(CellBytes out) {
    out.putLong(count).putDouble(sum).putDouble(min).putDouble(max);
    Map<Double, Long> kept = requireNonNullElse(frequencies, Map.of());
    out.putInt(kept.size());
    kept.forEach((value, times) -> out.putDouble(value).putLong(times));
    out.putTexts(requireNonNullElse(texts, Set.of()));
  }

  static Tally readFrom(ByteBuffer in) {
    Tally tally = new Tally();
    tally.count = in.getLong();
    tally.sum = in.getDouble();
    tally.min = in.getDouble();
    tally.max = in.getDouble();
    for (int left = in.getInt(); left > 0; left--) {
      tally.frequencies().put(in.getDouble(), in.getLong());
    }
    CellBytes.textsIn(in).forEach(text -> tally.texts().add(text));
    return tally;
  }

  public long count() {
    return count;
  }

  public double sum() {
    return sum;
  }

  double min() {
    return min;
  }

  double max() {
    return max;
  }

  int distinctTexts() {
    return texts == null ? 0 : texts.size();
  }

  /** Interpolates linearly between the two nearest values. */
  double percentile(double percent) {
    double rank = (count - 1) * percent / 100;
    double below = Double.NaN;
    long passed = 0;
    for (Map.Entry<Double, Long> value : new TreeMap<>(frequencies()).entrySet()) {
      if (passed <= rank) {
        below = value.getKey();
      }
      passed += value.getValue();
      if (passed > Math.ceil(rank)) {
        return below + (value.getKey() - below) * (rank - Math.floor(rank));
      }
    }
    return below;
  }

  private Map<Double, Long> frequencies() {
    frequencies = frequencies == null ? new HashMap<>() : frequencies;
    return frequencies;
  }

  private Set<String> texts() {
    texts = texts == null ? new HashSet<>() : texts;
    return texts;
  }
}
