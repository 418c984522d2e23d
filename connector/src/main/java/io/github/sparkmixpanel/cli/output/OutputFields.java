package io.github.sparkmixpanel.cli.output;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One object to print: named values, in order. */
public final class OutputFields {
  private final List<String> names = new ArrayList<>();
  private final List<@Nullable Object> values = new ArrayList<>();

  public static OutputFields of(List<String> names, List<?> values) {
    OutputFields fields = new OutputFields();
    fields.names.addAll(names);
    fields.values.addAll(values);
    return fields;
  }

  /** Takes whatever {@link ValueWriter} can print. */
  public OutputFields add(String name, @Nullable Object value) {
    names.add(name);
    values.add(value);
    return this;
  }

  /** Spreads each list over as many fields as it has items, of which only the first is named. */
  OutputFields withLineForEachItem() {
    OutputFields lines = new OutputFields();
    for (int i = 0; i < names.size(); i++) {
      if (values.get(i) instanceof List<?> items) {
        lines.add(names.get(i), items.isEmpty() ? "none" : items.get(0));
        items.stream().skip(1).forEach(item -> lines.add("", item));
      } else {
        lines.add(names.get(i), values.get(i));
      }
    }
    return lines;
  }

  List<String> names() {
    return Collections.unmodifiableList(names);
  }

  List<@Nullable Object> values() {
    return Collections.unmodifiableList(values);
  }
}
