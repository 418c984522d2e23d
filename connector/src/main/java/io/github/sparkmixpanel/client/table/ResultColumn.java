package io.github.sparkmixpanel.client.table;

import java.util.ArrayList;
import java.util.List;

/** A column of a {@link ResultTable}. Any of its values may be null. */
public record ResultColumn(String name, ResultType type) {
  /** Joins lists of columns into one. */
  @SafeVarargs
  public static List<ResultColumn> concat(List<ResultColumn>... runs) {
    List<ResultColumn> all = new ArrayList<>();
    for (List<ResultColumn> run : runs) {
      all.addAll(run);
    }
    return List.copyOf(all);
  }
}
