package io.github.sparkmixpanel.spark.compute;

import static org.apache.spark.sql.functions.lit;

import io.github.sparkmixpanel.query.compute.source.PropertyPlan;
import io.github.sparkmixpanel.query.compute.source.ReadPlan;
import io.github.sparkmixpanel.query.compute.source.SourceColumn;
import io.github.sparkmixpanel.query.compute.source.SourceColumn.Kind;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** Spark's expressions for what a {@link ReadPlan} reads. */
final class SourceValues {
  private SourceValues() {}

  static Column nullText() {
    return lit(null).cast(DataTypes.StringType);
  }

  /**
   * Returns a column as text. The number 42.0 is the id 42, and NaN, as pandas writes a gap, is
   * none.
   */
  static Column id(SourceColumn column) {
    String sql = sqlOf(column);
    if (column.kind() == Kind.NUMBER) {
      return functions.expr(
          "if(%1$s = try_cast(%1$s AS DECIMAL(38, 0)), string(try_cast(%1$s AS DECIMAL(38, 0))), nullif(string(%1$s), 'NaN'))"
              .formatted(sql));
    }
    return column.type().startsWith("ARRAY")
        ? toJson(of(column))
        : of(column).cast(DataTypes.StringType);
  }

  /** Returns the plan's one property as an id, and a list as its JSON. */
  static Column id(PropertyPlan plan) {
    UDF1<@Nullable String, @Nullable String> id = new PropertyPicker(plan)::idIn;
    return functions.coalesce(
        Stream.concat(
                plan
                    .pickedFrom()
                    .map(all -> functions.udf(id, DataTypes.StringType).apply(asJson(all)))
                    .stream(),
                Stream.concat(
                    plan.inColumns().values().stream().map(SourceValues::id),
                    Stream.of(nullText())))
            .toArray(Column[]::new));
  }

  /** Returns a JSON object of the properties that have columns. */
  static Column ofColumns(PropertyPlan plan, ZoneId zone) {
    Column[] own =
        plan.inColumns().entrySet().stream()
            .map(each -> valueOf(each.getValue(), zone).as(each.getKey()))
            .toArray(Column[]::new);
    return own.length == 0 ? nullText() : toJson(functions.struct(own));
  }

  /** Returns a JSON object of the others. */
  static Column picked(PropertyPlan plan) {
    return plan.pickedFrom()
        .map(
            all -> functions.udf(new PropertyPicker(plan), DataTypes.StringType).apply(asJson(all)))
        .orElseGet(SourceValues::nullText);
  }

  /** Counts by the column's own clock. A cast would bring in the session's zone. */
  static Column micros(SourceColumn time) {
    return functions.expr(
        switch (time.kind()) {
          case DATE -> "unix_date(%s) * 86400000000L".formatted(sqlOf(time));
          case WALL_CLOCK ->
              "bigint(cast(%s - TIMESTAMP_NTZ '1970-01-01 00:00:00' AS DECIMAL(18, 6)) * 1000000)"
                  .formatted(sqlOf(time));
          default -> "unix_micros(%s)".formatted(sqlOf(time));
        });
  }

  /** Compares whole columns with constants, so that Spark can push it all to the source. */
  static Column isIn(ReadPlan.Stretch stretch, ReadPlan plan) {
    Column time = of(plan.time());
    Column inTime = time.lt(constant(stretch.until(), plan.time()));
    return Stream.of(
            stretch.from().map(from -> time.geq(constant(from, plan.time()))),
            plan.dateColumn().map(days -> isOnItsDays(stretch, days)))
        .flatMap(Optional::stream)
        .reduce(
            inTime.and(isAmong(of(plan.events().require("event_name")), stretch.names())),
            Column::and);
  }

  static Column isAmong(Column name, Set<String> namesOrAll) {
    return namesOrAll.isEmpty() ? name.isNotNull() : name.isin(namesOrAll.toArray());
  }

  /** A time without a zone is the report's wall clock, as a property too. */
  private static Column valueOf(SourceColumn column, ZoneId zone) {
    return column.kind() == Kind.WALL_CLOCK
        ? functions.to_utc_timestamp(functions.timestamp_micros(micros(column)), zone.getId())
        : of(column);
  }

  private static Column isOnItsDays(ReadPlan.Stretch stretch, SourceColumn days) {
    if (days.kind() == Kind.DATE) {
      return of(days).isNull().or(of(days).between(stretch.firstDay(), stretch.lastDay()));
    }
    Column text = of(days).cast(DataTypes.StringType);
    return text.isNull()
        .or(functions.not(text.rlike(ReadPlan.DAY_PATTERN)))
        .or(
            functions
                .translate(text, "-", "")
                .between(
                    stretch.firstDay().format(DateTimeFormatter.BASIC_ISO_DATE),
                    stretch.lastDay().format(DateTimeFormatter.BASIC_ISO_DATE)));
  }

  private static Column constant(LocalDateTime border, SourceColumn time) {
    return switch (time.kind()) {
      case DATE -> lit(border.minusNanos(1).toLocalDate().plusDays(1));
      case WALL_CLOCK -> lit(border);
      default -> lit(border.toInstant(ZoneOffset.UTC));
    };
  }

  private static Column asJson(SourceColumn properties) {
    return properties.kind() == Kind.TEXT ? of(properties) : toJson(of(properties));
  }

  private static Column toJson(Column value) {
    return functions.to_json(value, Map.of("timeZone", "UTC"));
  }

  private static Column of(SourceColumn column) {
    return functions.col(sqlOf(column));
  }

  private static String sqlOf(SourceColumn column) {
    return column.path().stream()
        .map(name -> "`" + name.replace("`", "``") + "`")
        .collect(Collectors.joining("."));
  }
}
