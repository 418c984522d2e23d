package io.github.sparkmixpanel.query.compute.rules;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Puts a row together, of values that may be null. */
final class RowBuilder {
  private final List<@Nullable Object> values = new ArrayList<>();

  RowBuilder add(@Nullable Object value) {
    values.add(value);
    return this;
  }

  RowBuilder addIf(boolean isWanted, @Nullable Object value) {
    return isWanted ? add(value) : this;
  }

  RowBuilder addAll(List<? extends @Nullable Object> more) {
    values.addAll(more);
    return this;
  }

  List<@Nullable Object> build() {
    return values;
  }
}
