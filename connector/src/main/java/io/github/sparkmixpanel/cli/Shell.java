package io.github.sparkmixpanel.cli;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes arguments so that a shell reads them back unchanged, on one printable line. */
final class Shell {
  private static final Pattern PLAIN = Pattern.compile("[\\w./:,+-][\\w./:,+=@-]*");
  private static final Pattern FLAG_WITH_VALUE =
      Pattern.compile("(--[a-z-]+=)(.+)", Pattern.DOTALL);

  private Shell() {}

  static String join(List<String> arguments) {
    return arguments.stream().map(Shell::quoteValue).collect(joining(" "));
  }

  private static String quoteValue(String argument) {
    Matcher flag = FLAG_WITH_VALUE.matcher(argument);
    return flag.matches() ? flag.group(1) + quote(flag.group(2)) : quote(argument);
  }

  private static String quote(String word) {
    if (PLAIN.matcher(word).matches()) {
      return word;
    }
    if (Printable.of(word).equals(word)) {
      return "'" + word.replace("'", "'\\''") + "'";
    }
    // Bash and zsh read the escapes that Printable writes.
    return "$'" + Printable.of(word.replace("\\", "\\\\").replace("'", "\\'")) + "'";
  }
}
