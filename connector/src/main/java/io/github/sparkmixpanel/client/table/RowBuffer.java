package io.github.sparkmixpanel.client.table;

import io.github.sparkmixpanel.support.json.HeapBudget;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects rows within a budget: a short reply can make many rows, or long ones. */
public final class RowBuffer {
  private static final int ROW_BYTES = 56;
  private static final int REFERENCE_BYTES = 4;
  private static final int BOXED_BYTES = 24;

  private final HeapBudget budget;
  private final List<List<@Nullable Object>> rows = new ArrayList<>();

  public RowBuffer(HeapBudget budget) {
    this.budget = budget;
  }

  public void add(List<@Nullable Object> row) {
    long bytes = ROW_BYTES;
    for (int i = 0; i < row.size(); i++) {
      // The rows of one series share their metric and segments, which take room only once.
      boolean shared = !rows.isEmpty() && rows.get(rows.size() - 1).get(i) == row.get(i);
      bytes += REFERENCE_BYTES + (shared ? 0 : sizeOf(row.get(i)));
    }
    budget.charge(bytes);
    // Spark copies a row several times on its way to a task.
    budget.requireRoomForText(bytes);
    rows.add(row);
  }

  public List<List<@Nullable Object>> rows() {
    return rows;
  }

  private static long sizeOf(@Nullable Object value) {
    if (value instanceof String text) {
      boolean narrow = text.chars().allMatch(c -> c <= 0xFF);
      return HeapBudget.STRING_BYTES + text.length() * (narrow ? 1L : 2L);
    }
    if (value instanceof List<?> items) {
      return ROW_BYTES + items.stream().mapToLong(RowBuffer::sizeOf).sum();
    }
    return value == null ? 0 : BOXED_BYTES;
  }
}
