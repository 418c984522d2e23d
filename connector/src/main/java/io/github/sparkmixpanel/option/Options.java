package io.github.sparkmixpanel.option;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.error.ConfigException;
import java.util.Map;
import java.util.Optional;

/** The checked options of one read or write. */
public final class Options {
  /** Where a value came from. Earlier layers win. */
  public enum Layer {
    READ,
    SESSION
  }

  record Setting(String text, String source, Layer layer) {
    @Override
    public String toString() {
      return source;
    }
  }

  private final Map<Option<?>, Setting> settings;

  Options(Map<Option<?>, Setting> settings) {
    this.settings = settings;
    settings.forEach((option, setting) -> option.parse(setting.text(), setting.source()));
  }

  /** Returns the value that the user gave, ignoring any default. */
  public <T> Optional<T> find(Option<T> option) {
    return setting(option).map(setting -> option.parse(setting.text(), setting.source()));
  }

  /** Returns the user's value or the default; fails if there is neither. */
  public <T> T get(Option<T> option) {
    return find(option)
        .or(() -> option.defaultText().map(option.type()::parse))
        .orElseThrow(
            () ->
                new ConfigException(
                    "Option '" + option + "' is required: give " + option.type().expected() + "."));
  }

  public boolean has(Option<?> option) {
    return settings.containsKey(option);
  }

  public boolean has(Option<?> option, Layer layer) {
    return setting(option).filter(setting -> setting.layer() == layer).isPresent();
  }

  /** Builds the error for a value that is well formed but cannot be used. */
  public ConfigException invalid(Option<?> option, String fix) {
    Setting setting = setting(option).orElseThrow();
    return option.invalid(setting.text(), setting.source(), fix);
  }

  /** Fails if both options are set. */
  public void refuseTogether(Option<?> one, Option<?> other, String fix) {
    if (has(one) && has(other)) {
      throw invalid(one, "it conflicts with " + describe(other) + "; " + fix);
    }
  }

  /** Returns the option's name and its value, masked if secret. */
  public String describe(Option<?> option) {
    return option + setting(option).map(setting -> " = " + option.show(setting.text())).orElse("");
  }

  private Optional<Setting> setting(Option<?> option) {
    return Optional.ofNullable(settings.get(option));
  }

  @Override
  public String toString() {
    return settings.keySet().stream().map(this::describe).collect(joining(", ", "{", "}"));
  }
}
