package io.github.sparkmixpanel.spark.read.duckdb;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.client.http.Caller;
import io.github.sparkmixpanel.spark.scan.MixpanelBatch;
import io.github.sparkmixpanel.spark.scan.MixpanelInputPartition;
import io.github.sparkmixpanel.spark.scan.RowSource;
import io.github.sparkmixpanel.store.Databases;
import io.github.sparkmixpanel.store.JavaValues;
import io.github.sparkmixpanel.store.StreamedQuery;
import io.github.sparkmixpanel.store.TableSize;
import io.github.sparkmixpanel.store.sql.Sql;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A planned read of a table or a query: one partition, streamed.
 *
 * @param source what to select from, as SQL
 * @param size null for a view or a query, which would have to run to tell
 */
record DuckDbBatch(
    String file,
    Duration lockTimeout,
    String source,
    List<SqlColumn> columns,
    @Nullable SqlFilter filter,
    @Nullable TableSize size)
    implements MixpanelBatch, MixpanelInputPartition {

  @Override
  public StructType schema() {
    return DataTypes.createStructType(
        columns.stream()
            .map(
                column ->
                    DataTypes.createStructField(
                        column.name(), ColumnReader.of(column.type()).type(), true))
            .toList());
  }

  @Override
  public String describe() {
    return "DuckDB "
        + file
        + ", from: "
        + source
        + (filter == null ? "" : ", where: " + filter.sql());
  }

  @Override
  public OptionalLong estimatedBytes() {
    return size == null ? OptionalLong.empty() : OptionalLong.of(size.bytesOf(columns));
  }

  @Override
  public InputPartition[] planInputPartitions() {
    return new InputPartition[] {this};
  }

  @Override
  public RowSource open(Caller caller) {
    List<ColumnReader> readers =
        columns.stream().map(column -> ColumnReader.of(column.type())).toList();
    String sql = sql(readers);
    List<Object> parameters = filter == null ? List.of() : filter.parameters();
    return new Rows(
        new StreamedQuery(
            Databases.read(Path.of(file), lockTimeout, caller.scratchFolder()), sql, parameters),
        readers);
  }

  private String sql(List<ColumnReader> readers) {
    String selected =
        IntStream.range(0, columns.size())
            .mapToObj(i -> readers.get(i).select().apply(Sql.name(columns.get(i).name())))
            .collect(joining(", "));
    return "SELECT %s FROM %s WHERE %s"
        .formatted(
            selected.isEmpty() ? "1" : selected, source, filter == null ? "true" : filter.sql());
  }

  private record Rows(StreamedQuery query, List<ColumnReader> readers) implements RowSource {
    @Override
    public @Nullable InternalRow next() {
      return query.next(
          row -> {
            @Nullable Object[] values = new Object[readers.size()];
            for (int i = 0; i < values.length; i++) {
              values[i] = readers.get(i).read(JavaValues.of(row.getObject(i + 1)));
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
