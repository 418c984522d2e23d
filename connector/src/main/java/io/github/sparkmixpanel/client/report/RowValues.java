package io.github.sparkmixpanel.client.report;

import io.github.sparkmixpanel.client.table.ResultColumn;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A row, or a run of its values. Any value may be null. */
final class RowValues {
  static final RowValues NONE = new RowValues(new Object[0]);

  private final @Nullable Object[] values;

  private RowValues(@Nullable Object[] values) {
    this.values = values;
  }

  static RowValues of(@Nullable Object... values) {
    return new RowValues(values);
  }

  static RowValues each(List<String> texts) {
    return new RowValues(texts.toArray());
  }

  static RowValues nullsFor(List<ResultColumn> columns) {
    return new RowValues(new Object[columns.size()]);
  }

  RowValues and(@Nullable Object value) {
    return then(of(value));
  }

  RowValues then(RowValues more) {
    @Nullable Object[] both = Arrays.copyOf(values, values.length + more.values.length);
    System.arraycopy(more.values, 0, both, values.length, more.values.length);
    return new RowValues(both);
  }

  List<@Nullable Object> toList() {
    return Arrays.stream(values).toList();
  }
}
