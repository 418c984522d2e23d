package io.github.sparkmixpanel.report;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A row, or a run of its values. Any value may be null. */
final class Cells {
  static final Cells NONE = new Cells(new Object[0]);

  private final @Nullable Object[] values;

  private Cells(@Nullable Object[] values) {
    this.values = values;
  }

  static Cells of(@Nullable Object... values) {
    return new Cells(values);
  }

  static Cells each(List<String> texts) {
    return new Cells(texts.toArray());
  }

  static Cells nullsFor(List<ResultColumn> columns) {
    return new Cells(new Object[columns.size()]);
  }

  Cells and(@Nullable Object value) {
    return then(of(value));
  }

  Cells then(Cells more) {
    @Nullable Object[] both = Arrays.copyOf(values, values.length + more.values.length);
    System.arraycopy(more.values, 0, both, values.length, more.values.length);
    return new Cells(both);
  }

  List<@Nullable Object> toList() {
    return Arrays.stream(values).toList();
  }
}
