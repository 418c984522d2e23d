package io.github.sparkmixpanel.sync.lake;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.declared.SyncOptions;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.sync.table.SparkSql;
import java.util.List;
import java.util.regex.Pattern;

/** A table of Spark's catalogs, or a Delta table's folder. */
record LakeName(List<String> parts) {
  private static final String PART = "`((?:[^`]|``)++)`|[\\p{L}\\d_-]++";
  private static final Pattern NAME = Pattern.compile("(?:%1$s)(?:\\.(?:%1$s))*+".formatted(PART));

  static LakeName parse(String text) {
    if (!NAME.matcher(text).matches()) {
      throw invalid(
          text, "give a table's name, such as lake.events, or a folder as delta.`/data/events`");
    }
    LakeName name =
        new LakeName(
            Pattern.compile(PART)
                .matcher(text)
                .results()
                .map(
                    part -> part.group(1) == null ? part.group() : part.group(1).replace("``", "`"))
                .toList());
    if (name.isFolder() && !name.last().matches("(?s)/.*|\\w+:/.*")) {
      throw invalid(text, "give the folder's whole path");
    }
    return name;
  }

  boolean isFolder() {
    return parts.size() == 2 && parts.get(0).equalsIgnoreCase("delta") && last().contains("/");
  }

  /** Returns the name of a table beside this one. */
  LakeName withSuffix(String suffix) {
    return new LakeName(
        Lists.plus(
            parts.subList(0, parts.size() - 1), List.of(last().replaceFirst("/+$", "") + suffix)));
  }

  String sql() {
    return parts.stream().map(SparkSql::name).collect(joining("."));
  }

  @Override
  public String toString() {
    return parts.stream()
        .map(part -> part.matches("\\w+") ? part : SparkSql.name(part))
        .collect(joining("."));
  }

  private String last() {
    return parts.get(parts.size() - 1);
  }

  private static ConfigException invalid(String text, String fix) {
    return SyncOptions.SPARK_TABLE.invalid(text, "The table's name", fix);
  }
}
