package io.github.sparkmixpanel.support.json;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/**
 * Reads a Python list, tuple, set or dict as {@code str()} prints it, which is how PySpark passes
 * an option.
 */
public final class PythonLiteral {
  /** What to tell a user whose collection cannot be read. */
  public static final String ADVICE =
      "in Python, pass a list(…) of plain strings, or json.dumps(value)";

  private static final Pattern WORD =
      Pattern.compile("True|False|None|set\\(\\)|-?\\d{1,100}(\\.\\d{1,100})?(e[+-]\\d{1,3})?");
  private static final Pattern DATE =
      Pattern.compile("datetime\\.date\\((\\d{1,4}), (\\d\\d?), (\\d\\d?)\\)");
  private static final Pattern HEX_ESCAPE =
      Pattern.compile("x\\p{XDigit}{2}|u\\p{XDigit}{4}|U00(0\\p{XDigit}|10)\\p{XDigit}{4}");

  /**
   * How Python prints a dict's keys, a generator, a DataFrame, a pandas column, a NumPy array, or a
   * tuple or list of objects.
   */
  private static final Pattern OTHER_COLLECTION =
      Pattern.compile(
          String.join(
              "|",
              "\\w+\\([\\[{](['\"\\d(<\\]}]|[\\w.]+\\().*\\)",
              "<.* at 0x\\w+>",
              "DataFrame\\[.*\\]",
              "[^\\n]*\\n.*\\bdtype: \\w+",
              "[({]('|[\\w.]+\\(['\\d]).*[)}]",
              "\\[('.*|[\\w.]+\\(.*\\)|[\\d\\s]+)\\]"),
          Pattern.DOTALL);

  private final String text;
  private int next;

  private PythonLiteral(String text) {
    this.text = text;
  }

  /** Returns the collection as JSON, or empty if the text is anything else. */
  public static Optional<JsonNode> parse(String text) {
    PythonLiteral reader = new PythonLiteral(text);
    try {
      JsonNode value = reader.value(0);
      return Optional.of(value)
          .filter(whole -> reader.next == text.length() && whole.isContainer());
    } catch (MalformedJsonException notPython) {
      return Optional.empty();
    }
  }

  /** Reads JSON, or else a Python collection. */
  public static Optional<JsonNode> orJson(String text) {
    return Json.tryParse(text).or(() -> parse(text));
  }

  /** Returns whether the text is some collection as Python prints it, readable or not. */
  public static boolean isCollection(String text) {
    return parse(text).isPresent() || OTHER_COLLECTION.matcher(text).matches();
  }

  /** Returns whether the text is a set of several items, whose order means nothing. */
  public static boolean isUnordered(String text) {
    return text.startsWith("{")
        && parse(text).filter(set -> set.isArray() && set.size() > 1).isPresent();
  }

  private JsonNode value(int depth) throws MalformedJsonException {
    require(depth < Json.MAX_DEPTH);
    if (take('[')) {
      return items(Json.array(), ']', depth);
    }
    if (take('(')) {
      return tuple(depth);
    }
    if (take('{')) {
      return setOrDict(depth);
    }
    if (take('\'')) {
      return string('\'');
    }
    return take('"') ? string('"') : word();
  }

  /** Without a comma, parentheses only group. */
  private JsonNode tuple(int depth) throws MalformedJsonException {
    if (take(')')) {
      return Json.array();
    }
    ArrayNode first = Json.array().add(value(depth + 1));
    require(take(','));
    return items(first, ')', depth);
  }

  private JsonNode setOrDict(int depth) throws MalformedJsonException {
    ObjectNode dict = Json.object();
    while (!take('}')) {
      JsonNode key = value(depth + 1);
      if (!take(':')) {
        require(dict.isEmpty());
        separator('}');
        return items(Json.array().add(key), '}', depth);
      }
      require(key.isString() && !dict.has(key.asString()));
      dict.set(key.asString(), value(depth + 1));
      separator('}');
    }
    return dict;
  }

  private JsonNode items(ArrayNode items, char closer, int depth) throws MalformedJsonException {
    while (!take(closer)) {
      items.add(value(depth + 1));
      separator(closer);
    }
    return items;
  }

  private void separator(char closer) throws MalformedJsonException {
    require(take(',') || (next < text.length() && text.charAt(next) == closer));
  }

  private JsonNode string(char quote) throws MalformedJsonException {
    StringBuilder content = new StringBuilder();
    for (char c = character(); c != quote; c = character()) {
      content.appendCodePoint(c == '\\' ? escape() : c);
    }
    return StringNode.valueOf(content.toString());
  }

  private int escape() throws MalformedJsonException {
    Optional<MatchResult> hex = match(HEX_ESCAPE);
    if (hex.isPresent()) {
      return Integer.parseInt(hex.get().group().substring(1), 16);
    }
    int known = "\\'\"nrt".indexOf(character());
    require(known >= 0);
    return "\\'\"\n\r\t".charAt(known);
  }

  private JsonNode word() throws MalformedJsonException {
    Optional<MatchResult> date = match(DATE);
    if (date.isPresent()) {
      return StringNode.valueOf(
          String.format(
              Locale.ROOT,
              "%04d-%02d-%02d",
              IntStream.of(1, 2, 3)
                  .mapToObj(part -> Integer.valueOf(date.get().group(part)))
                  .toArray()));
    }
    Optional<String> word = match(WORD).map(MatchResult::group);
    Optional<JsonNode> value =
        word.flatMap(
            found ->
                Json.tryParse(
                    switch (found) {
                      case "None" -> "null";
                      case "set()" -> "[]";
                      default -> found.toLowerCase(Locale.ROOT);
                    }));
    require(value.isPresent());
    return value.orElseThrow();
  }

  private Optional<MatchResult> match(Pattern pattern) {
    Matcher matcher = pattern.matcher(text).region(next, text.length());
    if (!matcher.lookingAt()) {
      return Optional.empty();
    }
    next = matcher.end();
    return Optional.of(matcher);
  }

  private char character() throws MalformedJsonException {
    require(next < text.length());
    return text.charAt(next++);
  }

  /** Passes over spaces, and over this character if it comes next. */
  private boolean take(char wanted) {
    while (next < text.length() && text.charAt(next) == ' ') {
      next++;
    }
    boolean found = next < text.length() && text.charAt(next) == wanted;
    next += found ? 1 : 0;
    return found;
  }

  private static void require(boolean holds) throws MalformedJsonException {
    if (!holds) {
      throw MalformedJsonException.whole("it is no Python literal");
    }
  }
}
