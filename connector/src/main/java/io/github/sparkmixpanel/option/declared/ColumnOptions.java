package io.github.sparkmixpanel.option.declared;

import static io.github.sparkmixpanel.option.OptionTypes.BOOLEAN;
import static io.github.sparkmixpanel.option.OptionTypes.choice;

import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.option.OptionTypes;
import java.util.Optional;

/** The options that give events and profiles typed columns. */
public final class ColumnOptions {
  /** What to do with a value that does not fit its column. */
  public enum MismatchedValues {
    NULL,
    FAIL
  }

  /** The type of the {@code properties} column. */
  public enum PropertiesType {
    JSON,
    MAP,
    VARIANT
  }

  public static final Option<String> COLUMNS =
      Option.of(
          "columns",
          new OptionType<>("names and types, such as plan STRING, amount DOUBLE", Optional::of),
          "Extra columns, each filled from the property of exactly that name.");

  public static final Option<Boolean> INFER_SCHEMA =
      Option.of(
              "infer_schema",
              BOOLEAN,
              "Add a column for each property in a sample. Costs one request, at `load()`.")
          .byDefault("false");

  public static final Option<Integer> SAMPLE_SIZE =
      Option.of(
              "sample_size",
              OptionTypes.integer(1, EventOptions.MAX_LIMIT),
              "How many rows `infer_schema` looks at.")
          .byDefault("1000");

  public static final Option<MismatchedValues> MISMATCHED_VALUES =
      Option.of(
              "mismatched_values",
              choice(MismatchedValues.class),
              "A value that does not fit its column becomes null and is counted, or fails the read.")
          .byDefault("null");

  public static final Option<PropertiesType> PROPERTIES_TYPE =
      Option.of(
              "properties_type",
              choice(PropertiesType.class),
              "`properties` as JSON text, as `MAP<STRING,STRING>`, or as `VARIANT` (Spark 4).")
          .byDefault("json");

  public static final Option<Boolean> PUSH_FILTERS =
      Option.of("push_filters", BOOLEAN, "Send filters on typed columns to Mixpanel.")
          .byDefault("true");

  public static final OptionGroup GROUP =
      OptionGroup.of(
          "Typed columns (events and profiles)",
          COLUMNS,
          INFER_SCHEMA,
          SAMPLE_SIZE,
          MISMATCHED_VALUES,
          PROPERTIES_TYPE,
          PUSH_FILTERS);

  private ColumnOptions() {}
}
