package io.github.sparkmixpanel.support.text;

import java.util.ArrayDeque;
import java.util.Deque;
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

  /** Keeps the end too, which is often all that tells two long names apart. */
  public static String cutMiddle(String text, int width) {
    if (of(text) <= width) {
      return text;
    }
    Deque<String> end = new ArrayDeque<>();
    int endWidth = 0;
    for (Matcher each = GRAPHEME.matcher(text); each.find(); ) {
      end.add(each.group());
      endWidth += of(each.group());
      while (endWidth > width / 3) {
        endWidth -= of(end.remove());
      }
    }
    return cut(text, width - endWidth) + String.join("", end);
  }
}
