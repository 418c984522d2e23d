package io.github.sparkmixpanel.store.compute;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.query.compute.source.PropertyPlan;
import io.github.sparkmixpanel.query.compute.source.ReadPlan;
import io.github.sparkmixpanel.query.compute.source.SourceColumn;
import io.github.sparkmixpanel.query.compute.source.SourceColumn.Kind;
import io.github.sparkmixpanel.store.sql.Sql;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** DuckDB's expressions for what a {@link ReadPlan} reads. */
final class StoredValues {
  static final String NO_TEXT = "NULL::VARCHAR";

  private StoredValues() {}

  /** Returns a column as text. The number 42.0 is the id 42, and NaN is none. */
  static String id(SourceColumn column) {
    if (column.kind() == Kind.NUMBER) {
      return idOfNumber(of(column));
    }
    if (isJson(column)) {
      return idOfJson(of(column));
    }
    return (column.type().endsWith("]") ? "to_json(%s)::VARCHAR" : "%s::VARCHAR")
        .formatted(of(column));
  }

  /** Returns the plan's one property as an id, and a list as its JSON. */
  static String id(PropertyPlan plan) {
    Stream<String> picked =
        plan.pickedFrom().stream()
            .map(
                all ->
                    "json_extract(%s, %s)"
                        .formatted(asJson(all), pointer(plan.inProperties().get(0))))
            .map(StoredValues::idOfJson);
    return Stream.concat(
            picked,
            Stream.concat(
                plan.inColumns().values().stream().map(StoredValues::id), Stream.of(NO_TEXT)))
        .collect(joining(", ", "coalesce(", ")"));
  }

  /** Returns a JSON object of the properties that have columns. */
  static String ofColumns(PropertyPlan plan) {
    return plan.inColumns().isEmpty()
        ? NO_TEXT
        : plan.inColumns().entrySet().stream()
            .map(each -> Sql.text(each.getKey()) + ", " + valueOf(each.getValue()))
            .collect(joining(", ", "json_object(", ")::VARCHAR"));
  }

  /** Returns a JSON array of the others, in the plan's order. */
  static String picked(PropertyPlan plan) {
    String pointers =
        plan.inProperties().stream().map(StoredValues::pointer).collect(joining(", "));
    return plan.pickedFrom()
        .map(all -> "to_json(json_extract(%s, [%s]))::VARCHAR".formatted(asJson(all), pointers))
        .orElse(NO_TEXT);
  }

  static String micros(SourceColumn time) {
    return "epoch_us(%s)".formatted(of(time));
  }

  static String isIn(ReadPlan.Stretch stretch, ReadPlan plan) {
    String time = of(plan.time());
    return Stream.of(
            stretch.from().map(from -> time + " >= " + constant(from, plan.time())),
            Optional.of(time + " < " + constant(stretch.until(), plan.time())),
            Optional.of(isAmong(id(plan.events().require("event_name")), stretch.names())),
            plan.dateColumn().map(days -> isOnItsDays(stretch, days)))
        .flatMap(Optional::stream)
        .collect(joining(" AND ", "(", ")"));
  }

  static String isAmong(String name, Set<String> namesOrAll) {
    return namesOrAll.isEmpty()
        ? name + " IS NOT NULL"
        : namesOrAll.stream().map(Sql::text).collect(joining(", ", name + " IN (", ")"));
  }

  /** Fails on a row whose properties are no object, since they would all be undefined. */
  static String asJson(SourceColumn properties) {
    if (properties.kind() != Kind.TEXT) {
      return of(properties) + "::JSON";
    }
    return ("CASE WHEN starts_with(ltrim(%1$s::VARCHAR, e' \\t\\r\\n'), '{') THEN %1$s WHEN trim(%1$s::VARCHAR) NOT IN ('', 'null')"
            + " THEN error('A row of the source has properties that are not a JSON object. Mend it, or filter it out in a view.') END")
        .formatted(of(properties));
  }

  private static String isOnItsDays(ReadPlan.Stretch stretch, SourceColumn days) {
    return "(%1$s IS NULL OR NOT regexp_matches(%1$s::VARCHAR, %2$s) OR replace(%1$s::VARCHAR, '-', '') BETWEEN '%3$s' AND '%4$s')"
        .formatted(
            of(days),
            Sql.text(ReadPlan.DAY_PATTERN),
            stretch.firstDay().format(DateTimeFormatter.BASIC_ISO_DATE),
            stretch.lastDay().format(DateTimeFormatter.BASIC_ISO_DATE));
  }

  private static String constant(LocalDateTime border, SourceColumn time) {
    String text = border.format(DateTimeFormatter.ISO_LOCAL_DATE_TIME);
    return time.type().endsWith("ZONE")
        ? "TIMESTAMPTZ '" + text + "+00'"
        : "TIMESTAMP '" + text + "'";
  }

  /** Gives each value the JSON that Spark gives it. */
  private static String valueOf(SourceColumn column) {
    String sql =
        switch (column.kind()) {
          case TEXT -> isJson(column) ? "%s" : "%s::VARCHAR";
          case NUMBER ->
              "CASE WHEN isfinite(%1$s) THEN %1$s::VARCHAR::JSON ELSE to_json(replace(replace(%1$s::VARCHAR, 'nan', 'NaN'), 'inf', 'Infinity')) END";
          case INSTANT -> "strftime(make_timestamp(epoch_us(%s)), '%%Y-%%m-%%dT%%H:%%M:%%S.%%gZ')";
          default -> "%s";
        };
    return sql.formatted(of(column));
  }

  private static boolean isJson(SourceColumn column) {
    return column.type().equals("JSON");
  }

  private static String idOfJson(String value) {
    return "CASE json_type(%1$s) WHEN 'DOUBLE' THEN %2$s ELSE (%1$s ->> '$') END"
        .formatted(value, idOfNumber(value + "::DOUBLE"));
  }

  private static String idOfNumber(String number) {
    return "CASE WHEN %1$s = TRY_CAST(%1$s AS HUGEINT) THEN TRY_CAST(%1$s AS HUGEINT)::VARCHAR WHEN NOT isnan(%1$s) THEN %1$s::VARCHAR END"
        .formatted(number);
  }

  /** A JSON pointer, in which no character of a name has a meaning once these two are escaped. */
  private static String pointer(String property) {
    return Sql.text("/" + property.replace("~", "~0").replace("/", "~1"));
  }

  private static String of(SourceColumn column) {
    return "source." + column.path().stream().map(Sql::name).collect(joining("."));
  }
}
