package io.github.sparkmixpanel.store.compute;

import io.github.sparkmixpanel.query.compute.source.SourceColumn;
import io.github.sparkmixpanel.query.compute.source.SourceColumn.Kind;
import io.github.sparkmixpanel.query.compute.source.SourceSchema;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.Tables;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import io.github.sparkmixpanel.store.sql.SqlType;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;

/** A table or view of a DuckDB file that a report reads. */
record StoredTable(String sql, SourceSchema schema) {
  static StoredTable named(String name, String option, Database database) {
    String sql = new Tables(database).require(name).sql();
    return new StoredTable(
        sql,
        new SourceSchema(option, columnsOf(database.describe("SELECT * FROM " + sql), List.of())));
  }

  private static List<SourceColumn> columnsOf(List<SqlColumn> columns, List<String> above) {
    return Lists.map(
        columns,
        column -> {
          List<String> path = Lists.plus(above, List.of(column.name()));
          return new SourceColumn(
              path,
              column.name(),
              kindOf(column.type()),
              column.type().sql(),
              column.type() instanceof SqlType.StructOf struct
                  ? columnsOf(struct.fields(), path)
                  : List.of());
        });
  }

  /** The connector stores an instant as a TIMESTAMP in UTC. */
  private static Kind kindOf(SqlType type) {
    if (type instanceof SqlType.MapOf map) {
      return kindOf(map.value()) == Kind.TEXT ? Kind.MAP_OF_TEXT : Kind.MAP;
    }
    if (!(type instanceof SqlType.Named)) {
      return type instanceof SqlType.StructOf ? Kind.STRUCT : Kind.OTHER;
    }
    String name = type.sql().replaceFirst("[(_ ].*", "");
    return switch (name) {
      case "VARCHAR", "JSON", "ENUM", "UUID" -> Kind.TEXT;
      case "FLOAT", "DOUBLE", "DECIMAL" -> Kind.NUMBER;
      case "TIMESTAMP" -> Kind.INSTANT;
      case "DATE" -> Kind.DATE;
      default -> name.matches("\\w*INT(EGER)?") ? Kind.WHOLE_NUMBER : Kind.OTHER;
    };
  }
}
