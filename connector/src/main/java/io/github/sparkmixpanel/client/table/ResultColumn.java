package io.github.sparkmixpanel.client.table;

import java.util.ArrayList;
import java.util.List;

/** A column of a {@link ResultTable}. Any of its values may be null. */
public record ResultColumn(String name, ResultType type) {
  /** Puts runs of columns side by side. */
  @SafeVarargs
  public static List<ResultColumn> concat(List<ResultColumn>... runs) {
    List<ResultColumn> all = new ArrayList<>();
    for (List<ResultColumn> run : runs) {
      all.addAll(run);
    }
    return List.copyOf(all);
  }
}
