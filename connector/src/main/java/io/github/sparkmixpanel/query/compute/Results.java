package io.github.sparkmixpanel.query.compute;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the rules have found so far: cells by segment, or the rows of {@code detail = users}. */
public final class Results {
  private final List<List<@Nullable Object>> rows = new ArrayList<>();
  private Map<List<String>, Map<Cell, Tally>> segments = new HashMap<>();
  private int cellCount;

  /** The tally may be taken away after the present event, so do not keep it. */
  public Tally tally(List<String> segment, Cell cell) {
    return segments
        .computeIfAbsent(segment, any -> new HashMap<>())
        .computeIfAbsent(
            cell,
            any -> {
              cellCount++;
              return new Tally();
            });
  }

  public void addRow(List<@Nullable Object> row) {
    rows.add(row);
  }

  public List<List<@Nullable Object>> takeRows() {
    List<List<@Nullable Object>> taken = rows.isEmpty() ? List.of() : new ArrayList<>(rows);
    rows.clear();
    return taken;
  }

  public int cellCount() {
    return cellCount;
  }

  public Map<List<String>, Map<Cell, Tally>> takeCells() {
    Map<List<String>, Map<Cell, Tally>> taken = segments;
    segments = new HashMap<>();
    cellCount = 0;
    return taken;
  }
}
