package io.github.sparkmixpanel.spark.read.column;

import io.github.sparkmixpanel.option.DistinctNames;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;

/** Names the fields that properties fill. Spark and DuckDB ignore case; Mixpanel does not. */
public final class PropertyFields {
  /** The metadata entry that holds a field's property, where that is not the field's own name. */
  static final String KEY = "mixpanel.property";

  /** The entry that holds the name which the connector gave such a field. */
  private static final String GIVEN_NAME = "mixpanel.column";

  private PropertyFields() {}

  public static String propertyOf(StructField field) {
    return field.metadata().contains(KEY) ? field.metadata().getString(KEY) : field.name();
  }

  /**
   * Returns the property that a field stands for now. Spark keeps a field's metadata when the user
   * renames it, and the user's name must win.
   */
  public static String presentPropertyOf(StructField field) {
    String property = propertyOf(field);
    boolean hasGivenName =
        field.metadata().contains(GIVEN_NAME)
            ? field.name().equals(field.metadata().getString(GIVEN_NAME))
            // A table that an earlier release wrote does not say which number it got.
            : field.name().matches(Pattern.quote(property) + "_\\d+");
    return hasGivenName ? property : field.name();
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
            .putString(GIVEN_NAME, name)
            .build();
    return DataTypes.createStructField(name, field.dataType(), true, metadata);
  }
}
