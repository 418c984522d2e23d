package io.github.sparkmixpanel.store.load;

import io.github.sparkmixpanel.store.load.ColumnMapping.Assignment;
import io.github.sparkmixpanel.store.sql.Sql;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * The staged or the stored events, under the same names in SQL: {@code id}, {@code name}, {@code
 * time}, {@code insert_id}, {@code properties} and {@code original}, each null if there is no such
 * column. An event's {@code moment} is a hash of the columns that no merge changes.
 *
 * @param hasProperties whether original ids can be computed from the rows
 * @param hasOriginalIds whether the rows state them
 */
record EventRelation(String sql, boolean hasProperties, boolean hasOriginalIds) {
  private static final String ORIGINAL_ID = "original_event_id";

  static EventRelation ofStaged(StagedRows staged, ColumnMapping mapping, Assignment id) {
    Optional<String> original =
        staged
            .hiddenOriginalId()
            .or(() -> staged.column(ORIGINAL_ID))
            .flatMap(
                column ->
                    // In a table of mixpanel_data, most ids are not event ids.
                    staged
                        .column("event_id")
                        .map(
                            own ->
                                "CASE WHEN %s = %s::VARCHAR THEN %s END"
                                    .formatted(id.value(), own, column)));
    return of(
        staged.from(),
        mapping,
        id,
        Assignment::value,
        staged.column("properties").filter(column -> !staged.rows().hasOriginalIds()),
        original);
  }

  static EventRelation ofStored(List<SqlColumn> columns, ColumnMapping mapping, Assignment id) {
    Function<String, Optional<String>> column =
        name -> SqlColumn.find(columns, name).map(found -> "stored." + Sql.name(found.name()));
    return of(
        mapping.table().sql() + " AS stored",
        mapping,
        id,
        a -> "stored." + a.name(),
        column.apply("properties"),
        column.apply(ORIGINAL_ID));
  }

  /** Hash only the written columns, so that staged and stored events get the same moment. */
  private static EventRelation of(
      String from,
      ColumnMapping mapping,
      Assignment id,
      Function<Assignment, String> value,
      Optional<String> properties,
      Optional<String> original) {
    Function<String, Optional<String>> written =
        name -> mapping.find(name).filter(a -> !a.equals(id)).map(value);
    Optional<String> name = written.apply("event_name");
    return new EventRelation(
        """
        (SELECT *, hash(name, time, insert_id) AS moment FROM (
          SELECT %s AS id, %s::VARCHAR AS name, %s AS time, %s::VARCHAR AS insert_id,
            %s::VARCHAR AS properties, %s::VARCHAR AS original FROM %s))"""
            .formatted(
                value.apply(id),
                name.orElse("NULL"),
                written.apply("event_time").orElse("0"),
                written.apply("insert_id").orElse("NULL"),
                properties.orElse("NULL"),
                original.orElse("NULL"),
                from),
        name.isPresent() && properties.isPresent(),
        original.isPresent());
  }

  /**
   * Selects the events that share a moment with another relation. Its time range lets DuckDB skip
   * the rest.
   */
  String atMomentsOf(String other) {
    return "(FROM %1$s WHERE time IN (SELECT time FROM %2$s) AND moment IN (SELECT moment FROM %2$s))"
        .formatted(sql, other);
  }
}
