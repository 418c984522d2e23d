package io.github.sparkmixpanel.spark.read.duckdb;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.spark.scan.MixpanelInputPartition;
import io.github.sparkmixpanel.spark.scan.RowSource;
import io.github.sparkmixpanel.store.StreamedQuery;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * All that DuckDB is asked for. It is one statement, so its rows are in order and of one snapshot.
 *
 * @param clauses the SQL after the filter: any GROUP BY, ORDER BY and LIMIT
 */
record DuckDbQuery(DuckDbSource source, List<SqlValue> values, SqlFilter filter, String clauses)
    implements MixpanelInputPartition {

  StructType schema() {
    return SqlValue.schemaOf(values);
  }

  @Override
  public RowSource open(RequestContext context) {
    String selected =
        values.isEmpty() ? "1" : values.stream().map(SqlValue::sql).collect(joining(", "));
    String sql =
        "SELECT %s FROM %s WHERE %s %s".formatted(selected, source.sql(), filter.sql(), clauses);
    List<ColumnReader> readers =
        values.stream().map(value -> ColumnReader.of(value.stored())).toList();
    return new Rows(
        new StreamedQuery(source.open(context.scratchFolder()), sql, filter.parameters()), readers);
  }

  private record Rows(StreamedQuery query, List<ColumnReader> readers) implements RowSource {
    @Override
    public @Nullable InternalRow next() {
      return query.next(
          row -> {
            @Nullable Object[] values = new Object[readers.size()];
            for (int i = 0; i < values.length; i++) {
              values[i] = readers.get(i).read(row, i + 1);
            }
            return new GenericInternalRow(values);
          });
    }

    @Override
    public void close() {
      query.close();
    }
  }
}
