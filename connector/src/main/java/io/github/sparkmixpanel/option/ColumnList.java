package io.github.sparkmixpanel.option;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.PythonLiteral;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** The text of the option {@code columns}, as far as it can be understood without Spark. */
public final class ColumnList {
  private static final String QUOTED = "`(?:[^`]|``)*+`|'(?:[^'\\\\]|\\\\.)*+'";
  private static final Pattern TOKEN = Pattern.compile(QUOTED + "|[(<>),]");
  private static final Pattern NAME = Pattern.compile("`((?:[^`]|``)*+)`|[^\\s:]*");

  private static final Pattern QUOTED_OR_TIMESTAMP =
      Pattern.compile("(?i)" + QUOTED + "|\\b(TIMESTAMP)(?=\\s*(?:[,>]|$)|\\s+(?:NOT|COMMENT)\\b)");

  private ColumnList() {}

  /** Returns Spark's DDL, also for a list of declarations or a dict of names and types. */
  public static String ddl(String text) {
    return PythonLiteral.orJson(text)
        .filter(JsonNode::isContainer)
        .map(ColumnList::ddlOf)
        .orElse(text);
  }

  public static String declaration(String name, String type) {
    return "`" + name.replace("`", "``") + "` " + type;
  }

  /** Spells out each type TIMESTAMP as an instant, which spark.sql.timestampType cannot change. */
  public static String withInstants(String text) {
    return QUOTED_OR_TIMESTAMP
        .matcher(ddl(text))
        .replaceAll(found -> found.group(1) == null ? "$0" : "TIMESTAMP_LTZ");
  }

  /** Returns the first list with the second's new columns at its end. The second's types win. */
  public static String union(String first, String second) {
    Map<String, String> byName = new LinkedHashMap<>();
    for (String declaration : Lists.plus(declarations(first), declarations(second))) {
      byName.put(nameIn(declaration), declaration);
    }
    return String.join(", ", byName.values());
  }

  /** Splits at the commas that are neither quoted nor inside a type. */
  public static List<String> declarations(String text) {
    String ddl = ddl(text);
    List<String> declarations = new ArrayList<>();
    int depth = 0;
    int start = 0;
    for (Matcher token = TOKEN.matcher(ddl); token.find(); ) {
      if ("(<".contains(token.group())) {
        depth++;
      } else if (")>".contains(token.group())) {
        depth--;
      } else if (token.group().equals(",") && depth == 0) {
        declarations.add(ddl.substring(start, token.start()).strip());
        start = token.end();
      }
    }
    declarations.add(ddl.substring(start).strip());
    return declarations;
  }

  private static String nameIn(String declaration) {
    MatchResult name = NAME.matcher(declaration).results().findFirst().orElseThrow();
    return name.group(1) == null ? name.group() : name.group(1).replace("``", "`");
  }

  private static String ddlOf(JsonNode columns) {
    Stream<String> declarations =
        columns.isArray()
            ? columns.valueStream().map(JsonNode::asString)
            : columns
                .propertyStream()
                .map(column -> declaration(column.getKey(), column.getValue().asString()));
    return declarations.collect(joining(", "));
  }
}
