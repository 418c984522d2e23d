package io.github.sparkmixpanel.sync.table;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Option;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructField;

/** Keeps users' names as names in Spark's SQL. */
public final class SparkSql {
  private SparkSql() {}

  public static String name(String identifier) {
    // Spark fills in such variables before it parses, also inside quotes.
    if (identifier.contains("${")) {
      throw new ConfigException(
          "The name %s holds ${, which Spark's SQL cannot take: use another."
              .formatted(Option.quote(identifier)));
    }
    return quoted(identifier);
  }

  public static Column column(String name) {
    return functions.col(quoted(name));
  }

  /** Returns a nested column as JSON text, and any other as it is. */
  public static Column json(StructField field) {
    boolean isNested = field.dataType().typeName().matches("array|map|struct|variant");
    return isNested ? functions.to_json(column(field.name())) : column(field.name());
  }

  private static String quoted(String identifier) {
    return "`" + identifier.replace("`", "``") + "`";
  }
}
