package io.github.sparkmixpanel.client.listing;

import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.client.table.ResultTable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How an item of a list becomes a row. The first column identifies the item. */
public record ListingColumns<T>(List<Field<T>> fields) {
  /** A column, and where an item holds its value. */
  record Field<T>(ResultColumn column, Function<T, @Nullable Object> value) {}

  public static <T> ListingColumns<T> of(ResultColumn key, Function<T, @Nullable Object> value) {
    return new ListingColumns<>(List.of(new Field<>(key, value)));
  }

  public ListingColumns<T> and(ResultColumn column, Function<T, @Nullable Object> value) {
    return new ListingColumns<>(
        Stream.concat(fields.stream(), Stream.of(new Field<>(column, value))).toList());
  }

  public List<ResultColumn> columns() {
    return fields.stream().map(Field::column).toList();
  }

  List<@Nullable Object> row(T item) {
    return fields.stream().<@Nullable Object>map(field -> field.value().apply(item)).toList();
  }

  public ResultTable table(Stream<T> items) {
    return tableOfRows(items.map(this::row).toList());
  }

  /** Keeps the first row of each item: pages overlap when the list changes between them. */
  ResultTable tableOfRows(List<List<@Nullable Object>> rows) {
    Set<@Nullable Object> seen = new HashSet<>();
    return new ResultTable(columns(), rows.stream().filter(row -> seen.add(row.get(0))).toList());
  }
}
