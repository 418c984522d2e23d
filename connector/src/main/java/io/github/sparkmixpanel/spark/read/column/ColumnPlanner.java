package io.github.sparkmixpanel.spark.read.column;

import static java.util.stream.Collectors.toSet;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.BadValueException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.ColumnOptions;
import io.github.sparkmixpanel.spark.compat.Variants;
import io.github.sparkmixpanel.support.json.JsonSlice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Chooses a read's columns from its options, a user's schema and a sample. */
public final class ColumnPlanner {
  /** Feeds the properties of at most so many records to a consumer. */
  @FunctionalInterface
  public interface Sampler {
    void sample(int size, Consumer<JsonSlice> properties);
  }

  private final Options options;
  private final List<StructField> core;
  private final Set<String> coreProperties;

  /** The core properties already have core columns, so inference leaves them out. */
  public ColumnPlanner(Options options, List<StructField> core, Set<String> coreProperties) {
    this.options = options;
    this.core = core.stream().map(this::withPropertiesType).toList();
    this.coreProperties = coreProperties;
  }

  /** A user's schema takes the place of the core columns and of inference. */
  public ScanColumns plan(@Nullable StructType userSchema, Sampler sampler) {
    List<ScanColumn> columns = new ArrayList<>();
    if (userSchema == null) {
      core.forEach(field -> columns.add(new ScanColumn(field, null)));
    } else {
      Arrays.stream(userSchema.fields()).map(this::fromUserSchema).forEach(columns::add);
    }
    addNew(columns, declared());
    if (userSchema == null && options.get(ColumnOptions.INFER_SCHEMA)) {
      SchemaInference inference = new SchemaInference(coreProperties);
      sampler.sample(options.get(ColumnOptions.SAMPLE_SIZE), inference::observe);
      addNew(columns, inference.fields());
    }
    return new ScanColumns(
        withDistinctNames(columns), options.get(ColumnOptions.MISMATCHED_VALUES));
  }

  private static void addNew(List<ScanColumn> columns, List<StructField> fields) {
    Set<String> filled =
        columns.stream().map(ScanColumn::property).filter(Objects::nonNull).collect(toSet());
    fields.stream()
        .filter(field -> !filled.contains(field.name()))
        .forEach(field -> columns.add(new ScanColumn(field, field.name())));
  }

  private List<ScanColumn> withDistinctNames(List<ScanColumn> columns) {
    Iterator<StructField> renamed =
        PropertyFields.makeDistinct(
                columns.stream().filter(c -> c.property() != null).map(ScanColumn::field).toList(),
                core.stream().map(StructField::name).toList())
            .iterator();
    return columns.stream()
        .map(c -> c.property() == null ? c : new ScanColumn(renamed.next(), c.property()))
        .toList();
  }

  private List<StructField> declared() {
    Optional<String> ddl = options.find(ColumnOptions.COLUMNS);
    try {
      return ddl.isEmpty() ? List.of() : ColumnTypes.parse(ddl.get());
    } catch (BadValueException e) {
      throw options.invalid(ColumnOptions.COLUMNS, e.fix());
    }
  }

  private ScanColumn fromUserSchema(StructField given) {
    try {
      StructField field = ColumnTypes.normalize(given);
      return core.stream()
          .filter(own -> own.name().equalsIgnoreCase(field.name()))
          .filter(own -> !field.metadata().contains(PropertyFields.KEY))
          .findFirst()
          .map(own -> coreColumn(own, field.dataType()))
          .orElseGet(() -> new ScanColumn(field, PropertyFields.propertyOf(field)));
    } catch (BadValueException e) {
      throw new ConfigException("The schema has `" + given.name() + "`: " + e.fix() + ".");
    }
  }

  private static ScanColumn coreColumn(StructField own, DataType given) {
    boolean holdsAnObject =
        given instanceof MapType
            || given instanceof StructType
            || given instanceof StringType
            || Variants.isVariant(given);
    if (own.name().equals(ScanColumns.PROPERTIES) && holdsAnObject) {
      return new ScanColumn(DataTypes.createStructField(own.name(), given, own.nullable()), null);
    }
    if (!own.dataType().equals(given)) {
      throw new BadValueException(
          "this core column is " + own.dataType().sql() + ", not " + given.sql());
    }
    return new ScanColumn(own, null);
  }

  private StructField withPropertiesType(StructField field) {
    if (!field.name().equals(ScanColumns.PROPERTIES)) {
      return field;
    }
    return switch (options.get(ColumnOptions.PROPERTIES_TYPE)) {
      case JSON -> field;
      case MAP ->
          DataTypes.createStructField(
              field.name(),
              DataTypes.createMapType(DataTypes.StringType, DataTypes.StringType),
              field.nullable());
      // Nullable, because a value can be too large for a variant.
      case VARIANT -> DataTypes.createStructField(field.name(), variantType(), true);
    };
  }

  private DataType variantType() {
    return Variants.type()
        .orElseThrow(
            () ->
                options.invalid(
                    ColumnOptions.PROPERTIES_TYPE, "VARIANT needs Spark 4; use json or map"));
  }
}
