package io.github.sparkmixpanel.chart.html;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.chart.Excerpt;
import io.github.sparkmixpanel.support.text.ControlCharacters;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** HTML or SVG. Only a template is taken as markup, so whatever is put into one stays text. */
final class Markup {
  static final Markup NONE = new Markup("");

  private final String source;

  private Markup(String source) {
    this.source = source;
  }

  /** Fills each {@code {}} of a template, whose attributes must be in quotes. */
  static Markup of(String template, Object... values) {
    String[] parts = template.split("\\{}", -1);
    StringBuilder source = new StringBuilder(parts[0]);
    for (int i = 0; i < values.length; i++) {
      source.append(sourceOf(values[i])).append(parts[i + 1]);
    }
    return new Markup(source.toString());
  }

  static Markup all(Stream<Markup> parts) {
    return new Markup(parts.map(Markup::toString).collect(joining()));
  }

  static Markup each(int count, IntFunction<Markup> part) {
    return all(IntStream.range(0, count).mapToObj(part));
  }

  /** Says what an excerpt leaves out, if anything. */
  static Markup omission(Excerpt<?> excerpt, String singular) {
    return excerpt
        .omission(singular)
        .map(what -> of("<p class='faint'>{}: see the table.</p>\n", what))
        .orElse(NONE);
  }

  @Override
  public String toString() {
    return source;
  }

  private static String sourceOf(Object value) {
    if (value instanceof Markup markup) {
      return markup.source;
    } else if (value instanceof Double number) {
      return Double.toString(Math.round(number * 100) / 100.0);
    }
    return ControlCharacters.of(value.toString())
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }
}
