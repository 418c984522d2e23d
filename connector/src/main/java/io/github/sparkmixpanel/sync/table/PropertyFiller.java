package io.github.sparkmixpanel.sync.table;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.client.context.PacingSlot;
import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.option.declared.ColumnOptions.MismatchedValues;
import io.github.sparkmixpanel.spark.compat.CatalystValues;
import io.github.sparkmixpanel.spark.read.column.Coercion;
import io.github.sparkmixpanel.spark.read.column.PropertyFields;
import io.github.sparkmixpanel.spark.read.column.ScanColumn;
import io.github.sparkmixpanel.spark.read.column.ScanColumns;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import io.github.sparkmixpanel.spark.session.TaskWarnings;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.JsonSlice;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Gives typed columns their values from an event's stored properties, as a read would. */
public final class PropertyFiller implements UDF1<String, Row> {
  private static final long serialVersionUID = 1;

  private final ScanColumns columns;
  private final TaskWarnings warnings = TaskWarnings.ofNewJob();

  /** Spark gives each task its own copy of this function. */
  private transient @Nullable Function<Map<String, JsonSlice>, Row> converter;

  PropertyFiller(List<StructField> fields, MismatchedValues mismatchedValues) {
    this.columns =
        new ScanColumns(
            Lists.map(fields, field -> new ScanColumn(field, PropertyFields.propertyOf(field))),
            mismatchedValues);
  }

  /** Returns the columns of the rows that this function gives. */
  public StructType schema() {
    return columns.schema();
  }

  @Override
  public Row call(@Nullable String properties) {
    if (converter == null) {
      converter = newConverter();
    }
    boolean isObject = properties != null && properties.startsWith("{");
    return converter.apply(
        isObject ? JsonSlice.of(requireNonNull(properties)).members() : Map.of());
  }

  private Function<Map<String, JsonSlice>, Row> newConverter() {
    List<ScanColumn> all = columns.all();
    RequestContext context = RequestContexts.inSlot(PacingSlot.ONLY, warnings::add);
    List<Coercion> coercions = Lists.map(all, column -> columns.coercionTo(column, context));
    Function<InternalRow, Row> toRow = CatalystValues.rowConverter(columns.schema());
    return properties ->
        toRow.apply(
            new GenericInternalRow(
                IntStream.range(0, all.size())
                    .mapToObj(i -> coercions.get(i).apply(properties.get(all.get(i).property())))
                    .toArray()));
  }
}
