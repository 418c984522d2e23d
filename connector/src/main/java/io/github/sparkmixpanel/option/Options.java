package io.github.sparkmixpanel.option;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.error.ConfigException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The checked options of one read or write. */
public final class Options {
  /** Spark settings under this prefix apply to every read in the session. */
  public static final String SESSION_PREFIX = "spark.datasource.mixpanel.";

  public static final Options NONE = new Options(Map.of(), new StorageSettings(Map.of()));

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

  private final StorageSettings storage;

  private Options(Map<Option<?>, Setting> settings, StorageSettings storage) {
    this.settings = settings;
    this.storage = storage;
  }

  /** Picks the declared options out of a read's keys and, failing that, the session's. */
  public static Options of(
      List<Option<?>> declared, Map<String, String> onRead, Map<String, String> sessionWide) {
    Map<Option<?>, Setting> settings = new LinkedHashMap<>();
    for (Option<?> option : declared) {
      valueIn(onRead, option)
          .map(text -> new Setting(text, "Option '" + option + "'", Layer.READ))
          .or(
              () ->
                  valueIn(sessionWide, option)
                      .map(text -> new Setting(text, SESSION_PREFIX + option, Layer.SESSION)))
          .ifPresent(setting -> settings.put(option, setting));
    }
    return new Options(settings, StorageSettings.among(onRead, sessionWide));
  }

  /**
   * Builds the error for a key that is not declared. The value stays out of it: the key could be a
   * misspelt {@code secret}.
   *
   * @param owners where else the key is an option
   */
  public static ConfigException unknown(
      String key, List<Option<?>> declared, String scope, List<String> owners) {
    List<String> names = declared.stream().map(Option::name).distinct().toList();
    return new ConfigException(
        "Unknown option '%s' for %s. ".formatted(key, scope)
            + (owners.isEmpty() ? "" : "It belongs to " + String.join(", ", owners) + ". ")
            + Spelling.closest(key, names)
                .map(name -> "Did you mean '" + name + "'?")
                .orElse("The options are: " + String.join(", ", names) + "."));
  }

  /** Fails now, and not at its first use, if one of these options has a bad value. */
  public Options checked(List<Option<?>> options) {
    options.forEach(this::find);
    return this;
  }

  public StorageSettings storage() {
    return storage;
  }

  /** Returns the value as the user typed it. */
  public Optional<String> text(Option<?> option) {
    return setting(option).map(Setting::text);
  }

  /** Returns those of these options that were given, by name and as they were typed. */
  public Map<String, String> texts(List<Option<?>> options) {
    Map<String, String> texts = new LinkedHashMap<>();
    options.forEach(option -> text(option).ifPresent(text -> texts.put(option.name(), text)));
    return texts;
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

  private static Optional<String> valueIn(Map<String, String> layer, Option<?> option) {
    List<String> keys = layer.keySet().stream().filter(option::answersTo).toList();
    List<String> values = keys.stream().map(layer::get).distinct().toList();
    if (values.size() > 1) {
      throw new ConfigException(
          "Option '%s' is given as %s, with the values %s: keep one."
              .formatted(
                  option,
                  String.join(" and as ", keys),
                  values.stream().map(option::show).collect(joining(" and "))));
    }
    return values.stream().findFirst();
  }

  private Optional<Setting> setting(Option<?> option) {
    return Optional.ofNullable(settings.get(option));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Options options
        && settings.equals(options.settings)
        && storage.equals(options.storage);
  }

  @Override
  public int hashCode() {
    return settings.hashCode();
  }

  @Override
  public String toString() {
    return settings.keySet().stream().map(this::describe).collect(joining(", ", "{", "}"));
  }
}
