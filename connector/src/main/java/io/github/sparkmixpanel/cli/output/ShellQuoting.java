package io.github.sparkmixpanel.cli.output;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.support.text.ControlCharacters;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes arguments so that a shell reads them back unchanged, on one printable line. */
public final class ShellQuoting {
  private static final Pattern PLAIN = Pattern.compile("[\\w./:,+-][\\w./:,+=@-]*");
  private static final Pattern FLAG_WITH_VALUE =
      Pattern.compile("(--[a-z-]+=)(.+)", Pattern.DOTALL);

  private ShellQuoting() {}

  public static String join(List<String> arguments) {
    return arguments.stream().map(ShellQuoting::quoteValue).collect(joining(" "));
  }

  private static String quoteValue(String argument) {
    Matcher flag = FLAG_WITH_VALUE.matcher(argument);
    return flag.matches() ? flag.group(1) + quote(flag.group(2)) : quote(argument);
  }

  private static String quote(String word) {
    if (PLAIN.matcher(word).matches()) {
      return word;
    }
    if (ControlCharacters.of(word).equals(word)) {
      return "'" + word.replace("'", "'\\''") + "'";
    }
    // Bash and zsh read the escapes that ControlCharacters writes.
    return "$'" + ControlCharacters.of(word.replace("\\", "\\\\").replace("'", "\\'")) + "'";
  }
}
