package io.github.sparkmixpanel.store.sql;

import io.github.sparkmixpanel.error.StorageException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Takes apart the text of nested types. */
final class TypeSyntax {
  private static final Pattern FIELD =
      Pattern.compile("(?:\"((?:[^\"]|\"\")*+)\"|(\\S+)) (.*)", Pattern.DOTALL);

  private TypeSyntax() {}

  /** Splits {@code NAME(a, b)} at the commas that are in neither quotes nor inner parentheses. */
  static List<String> arguments(String text) {
    List<String> parts = new ArrayList<>();
    int start = text.indexOf('(') + 1;
    int depth = 0;
    for (int i = start; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' || c == '\'') {
        i = Math.max(i, text.indexOf(c, i + 1));
      } else if (depth == 0 && (c == ',' || c == ')')) {
        parts.add(text.substring(start, i).strip());
        start = i + 1;
      } else if (c == '(' || c == ')') {
        depth += c == '(' ? 1 : -1;
      }
    }
    return parts;
  }

  static SqlColumn field(String text) {
    Matcher field = FIELD.matcher(text);
    if (!field.matches()) {
      throw new StorageException("A struct needs named fields, but has " + text + ": name them.");
    }
    String name = field.group(1) == null ? field.group(2) : field.group(1).replace("\"\"", "\"");
    return new SqlColumn(name, SqlType.parse(field.group(3)));
  }
}
