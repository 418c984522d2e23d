package io.github.sparkmixpanel.option;

import io.github.sparkmixpanel.error.ConfigException;
import java.util.List;
import java.util.Optional;

/** The one declaration of an option: parsing, errors, masking and the docs all come from it. */
public record Option<T>(
    String name,
    List<String> aliases,
    OptionType<T> type,
    Optional<String> defaultText,
    boolean isSecret,
    String doc) {
  private static final int MAX_SHOWN_CHARS = 120;

  public static <T> Option<T> of(String name, OptionType<T> type, String doc) {
    return new Option<>(name, List.of(), type, Optional.empty(), false, doc);
  }

  public Option<T> byDefault(String text) {
    return new Option<>(name, aliases, type, Optional.of(text), isSecret, doc);
  }

  public Option<T> alsoCalled(String alias) {
    return new Option<>(name, List.of(alias), type, defaultText, isSecret, doc);
  }

  /** Returns the option as a command takes it, where its usual description would mislead. */
  public Option<T> describedAs(String text) {
    return new Option<>(name, aliases, type, defaultText, isSecret, text);
  }

  /** Keeps the value out of every message. */
  public Option<T> secret() {
    return new Option<>(name, aliases, type, defaultText, true, doc);
  }

  /**
   * Parses a value. The source, such as {@code Option 'limit'}, is the start of any error message.
   */
  public T parse(String text, String source) {
    try {
      if (text.isBlank()) {
        throw new BadValueException("give " + type.expected() + ", or leave it out");
      }
      return type.parse(text.strip());
    } catch (BadValueException e) {
      throw invalid(text, source, e.fix());
    }
  }

  public ConfigException invalid(String text, String source, String fix) {
    return new ConfigException(source + " is " + show(text) + ": " + fix + ".");
  }

  /** Quotes a value for a message: shortened, and masked if secret. */
  public String show(String text) {
    return isSecret && !text.isBlank() ? "(hidden)" : quote(text);
  }

  /** Quotes any text for a message. */
  public static String quote(String text) {
    if (text.isBlank()) {
      return "empty";
    }
    String line = text.replaceAll("(?<=://)\\S*@", "(hidden)@").replaceAll("\\p{Cntrl}", " ");
    return "'"
        + (line.length() > MAX_SHOWN_CHARS ? line.substring(0, MAX_SHOWN_CHARS) + "..." : line)
        + "'";
  }

  public boolean answersTo(String key) {
    return Spelling.same(name, key)
        || aliases.stream().anyMatch(alias -> Spelling.same(alias, key));
  }

  @Override
  public String toString() {
    return name;
  }
}
