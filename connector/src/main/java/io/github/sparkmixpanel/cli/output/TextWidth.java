package io.github.sparkmixpanel.cli.output;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Measures and cuts text by the columns that a terminal gives it. */
public final class TextWidth {
  private static final String ELLIPSIS = "…";
  private static final Pattern GRAPHEME = Pattern.compile("\\X");
  private static final Pattern WIDE =
      Pattern.compile(
          "[\\p{IsHan}\\p{IsHangul}\\x{3000}-\\x{30ff}\\x{ff01}-\\x{ff60}\\x{1f300}-\\x{1faff}]");

  private TextWidth() {}

  public static int of(String text) {
    return text.codePointCount(0, text.length()) + (int) WIDE.matcher(text).results().count();
  }

  /** Returns the text if it fits, or else its start and an ellipsis. */
  public static String cut(String text, int width) {
    if (of(text) <= width) {
      return text;
    }
    StringBuilder start = new StringBuilder();
    int room = width - ELLIPSIS.length();
    for (Matcher each = GRAPHEME.matcher(text); each.find() && of(each.group()) <= room; ) {
      start.append(each.group());
      room -= of(each.group());
    }
    return start + ELLIPSIS;
  }
}
