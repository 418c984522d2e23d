package io.github.sparkmixpanel.cli;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One object to print: named values, in order. */
final class Fields {
  private final List<String> names = new ArrayList<>();
  private final List<@Nullable Object> values = new ArrayList<>();

  static Fields of(List<String> names, List<?> values) {
    Fields fields = new Fields();
    fields.names.addAll(names);
    fields.values.addAll(values);
    return fields;
  }

  /** Takes whatever {@link Values} can print. */
  Fields add(String name, @Nullable Object value) {
    names.add(name);
    values.add(value);
    return this;
  }

  List<String> names() {
    return Collections.unmodifiableList(names);
  }

  List<@Nullable Object> values() {
    return Collections.unmodifiableList(values);
  }
}
