package io.github.sparkmixpanel.spark.read.column;

import io.github.sparkmixpanel.option.DistinctNames;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;

/** Names the fields that properties fill. Spark and DuckDB ignore case; Mixpanel does not. */
public final class PropertyFields {
  /** The metadata entry that holds a field's property, where that is not the field's own name. */
  static final String KEY = "mixpanel.property";

  private PropertyFields() {}

  public static String propertyOf(StructField field) {
    return field.metadata().contains(KEY) ? field.metadata().getString(KEY) : field.name();
  }

  /** Renames each field that clashes with a taken name or an earlier field, by a number. */
  static List<StructField> makeDistinct(List<StructField> fields, Collection<String> taken) {
    List<String> names = DistinctNames.of(fields.stream().map(StructField::name).toList(), taken);
    return IntStream.range(0, fields.size())
        .mapToObj(i -> rename(fields.get(i), names.get(i)))
        .toList();
  }

  private static StructField rename(StructField field, String name) {
    if (name.equals(field.name())) {
      return field;
    }
    Metadata metadata =
        new MetadataBuilder()
            .withMetadata(field.metadata())
            .putString(KEY, propertyOf(field))
            .build();
    return DataTypes.createStructField(name, field.dataType(), true, metadata);
  }
}
