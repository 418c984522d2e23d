package io.github.sparkmixpanel.cli.output;

/** A valid JSON document, to be printed as JSON and not as a string that holds it. */
public record JsonText(String text) {
  /** JSON has raw line breaks and tabs only between its tokens. */
  String onOneLine() {
    return text.replace('\n', ' ').replace('\r', ' ').replace('\t', ' ').strip();
  }
}
