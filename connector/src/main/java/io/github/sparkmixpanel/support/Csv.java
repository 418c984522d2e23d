package io.github.sparkmixpanel.support;

/** Fields as RFC 4180 has them. */
public final class Csv {
  private Csv() {}

  /** Quotes text only if it holds a comma, a quote or a line break. */
  public static String field(String text) {
    boolean isPlain = text.chars().noneMatch(c -> ",\"\r\n".indexOf(c) >= 0);
    return isPlain ? text : '"' + text.replace("\"", "\"\"") + '"';
  }
}
