package io.github.sparkmixpanel.spark.read.column;

import java.io.Serializable;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * One column of events or profiles.
 *
 * @param property the property that fills it, or null for a core column
 */
public record ScanColumn(StructField field, @Nullable String property) implements Serializable {
  public String name() {
    return field.name();
  }

  public DataType type() {
    return field.dataType();
  }
}
