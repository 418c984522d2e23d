package io.github.sparkmixpanel.store.load;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.store.load.ColumnMapping.Assignment;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The SQL by which staged rows are matched with each other and with {@code stored} ones. A key with
 * a null in it matches nothing.
 *
 * @param from the relation {@code staged}, and whatever the other parts need joined to it
 * @param values the staged value for each column of the key
 * @param newestFirst sorts the rows that share a key
 */
record KeyMatch(String from, List<Assignment> key, List<String> values, String newestFirst) {
  static KeyMatch of(StagedRows staged, ColumnMapping mapping) {
    List<Assignment> key = mapping.keyAssignments();
    return new KeyMatch(
        staged.from(),
        key,
        key.stream().map(Assignment::value).toList(),
        "(" + StagedRows.PLACE + ") DESC");
  }

  String hasKey() {
    return Assignment.each(key, a -> a.source() + " IS NOT NULL", " AND ");
  }

  String keyValues() {
    return String.join(", ", values);
  }

  String sameAsStored() {
    return IntStream.range(0, key.size())
        .mapToObj(i -> "stored." + key.get(i).name() + " = " + values.get(i))
        .collect(joining(" AND "));
  }
}
