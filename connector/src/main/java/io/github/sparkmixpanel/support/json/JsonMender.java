package io.github.sparkmixpanel.support.json;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.HexFormat;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes JSON of what some writers take for it, where there is no doubt of what they meant. */
final class JsonMender {
  /**
   * A string, a member whose name ends in _id and whose value is NaN, or a number that JSON lacks.
   */
  private static final Pattern TOKEN =
      Pattern.compile(
          "(\"(?:[^\"\\\\]++|\\\\.)*+\")((?<=_id\")\\s*:\\s*NaN)?|NaN|-?Infinity", Pattern.DOTALL);

  private static final Pattern CONTROL = Pattern.compile("[\\x00-\\x1f]");

  private JsonMender() {}

  /**
   * Escapes raw line breaks in strings, and turns Python's NaN and Infinity into strings. An id of
   * NaN becomes null: it is how pandas writes a missing one. Returns null if that gives no JSON.
   */
  static @Nullable JsonSlice mend(JsonSlice record) {
    // This charset keeps every byte as it is.
    String text =
        record.json((bytes, offset, length) -> new String(bytes, offset, length, ISO_8859_1));
    String mended =
        TOKEN.matcher(text).replaceAll(token -> Matcher.quoteReplacement(mended(token)));
    byte[] bytes = mended.getBytes(ISO_8859_1);
    return Json.tryParse(mended).isPresent() ? new JsonSlice(bytes, 0, bytes.length) : null;
  }

  private static String mended(MatchResult token) {
    if (token.group(1) == null) {
      return '"' + token.group() + '"';
    }
    String string = CONTROL.matcher(token.group(1)).replaceAll(JsonMender::escaped);
    return token.group(2) == null ? string : string + ":null";
  }

  private static String escaped(MatchResult control) {
    return "\\\\u" + HexFormat.of().toHexDigits(control.group().charAt(0));
  }
}
