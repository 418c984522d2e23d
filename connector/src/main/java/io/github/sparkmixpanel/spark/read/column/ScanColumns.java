package io.github.sparkmixpanel.spark.read.column;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.context.UsageCounters;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.option.declared.ColumnOptions.MismatchedValues;
import io.github.sparkmixpanel.support.json.Envelope;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The columns of a read, and how records become its rows. */
public record ScanColumns(List<ScanColumn> all, MismatchedValues mismatchedValues)
    implements Serializable {
  /** The core column that holds every property. */
  public static final String PROPERTIES = "properties";

  public StructType schema() {
    return DataTypes.createStructType(all.stream().map(ScanColumn::field).toList());
  }

  /** Keeps whole top-level columns; Spark picks struct fields out of them. */
  public ScanColumns prune(StructType required) {
    Set<String> names = Set.copyOf(List.of(required.fieldNames()));
    return new ScanColumns(
        all.stream().filter(column -> names.contains(column.name())).toList(), mismatchedValues);
  }

  public ScanColumns plusCore(List<StructField> fields) {
    return new ScanColumns(
        Stream.concat(all.stream(), fields.stream().map(field -> new ScanColumn(field, null)))
            .toList(),
        mismatchedValues);
  }

  /** Returns those of the metadata columns whose names no column has taken. */
  public List<StructField> withFreeNames(List<StructField> metadata) {
    return metadata.stream()
        .filter(field -> all.stream().noneMatch(own -> own.name().equalsIgnoreCase(field.name())))
        .toList();
  }

  public Optional<ScanColumn> find(String name) {
    return all.stream().filter(column -> column.name().equals(name)).findFirst();
  }

  public boolean hasCore(String name) {
    return find(name).filter(column -> column.property() == null).isPresent();
  }

  /** Returns the properties that typed columns need. */
  public List<String> properties() {
    return all.stream().map(ScanColumn::property).filter(Objects::nonNull).distinct().toList();
  }

  /**
   * Returns a converter for one task. It reuses its row, and its strings point into the record.
   *
   * @param picked the names with which the records' envelopes are read
   * @param coreReaders gives the reader of each core column other than {@code properties}
   */
  public <R> Function<R, InternalRow> newConverter(
      Function<R, Envelope> envelopeOf,
      List<String> picked,
      Function<ScanColumn, Function<R, @Nullable Object>> coreReaders,
      RequestContext context) {
    List<Function<R, @Nullable Object>> readers = new ArrayList<>();
    for (ScanColumn column : all) {
      if (column.property() != null) {
        Coercion coercion = coercionTo(column, context);
        int position = picked.indexOf(column.property());
        readers.add(record -> coercion.apply(envelopeOf.apply(record).picked(position)));
      } else if (column.name().equals(PROPERTIES)) {
        Coercion coercion = coercionTo(column, context);
        readers.add(record -> coercion.apply(envelopeOf.apply(record).body()));
      } else {
        readers.add(coreReaders.apply(column));
      }
    }
    @Nullable Object[] values = new Object[readers.size()];
    InternalRow row = new GenericInternalRow(values);
    return record -> {
      for (int i = 0; i < values.length; i++) {
        values[i] = readers.get(i).apply(record);
      }
      return row;
    };
  }

  /** Returns the coercion to a column's type, which warns of or refuses what does not fit. */
  public Coercion coercionTo(ScanColumn column, RequestContext context) {
    AtomicBoolean hasWarned = new AtomicBoolean();
    return Coercions.toColumn(
        column.type(),
        (type, value) -> {
          if (mismatchedValues == MismatchedValues.FAIL) {
            throw new DataException(
                ("The value %.80s does not fit %s in the column `%s`. Declare it as STRING, which"
                        + " takes anything, or set mismatched_values to null.")
                    .formatted(value.json(), type.sql(), column.name()));
          }
          context.usage().add(UsageCounters.Counter.MISMATCHED_VALUES, 1);
          if (!hasWarned.getAndSet(true)) {
            context.warn(
                ("Some values do not fit the column `%s`, which is %s, so they are null there, also for a report that uses the column."
                        + " Give it a wider type or STRING, or set mismatched_values to fail to see one.")
                    .formatted(column.name(), column.type().sql()));
          }
        });
  }
}
