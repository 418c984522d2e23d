package io.github.sparkmixpanel.cli.flags;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.QueryFault;
import io.github.sparkmixpanel.error.QueryValidationException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import io.github.sparkmixpanel.support.json.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Flags that stand for declared options, which give them their help, their checks and their errors.
 */
public final class OptionFlags {
  private final Map<Option<?>, OptionSpec> flags = new LinkedHashMap<>();
  private final FlagNames names = new FlagNames(flags.values());

  /** The flags that say how long to keep trying Mixpanel. */
  public static OptionFlags ofPatience() {
    return new OptionFlags()
        .add(ConnectionOptions.MAX_RETRIES)
        .add(ConnectionOptions.READ_TIMEOUT)
        .add(ConnectionOptions.MAX_RATE_LIMIT_WAIT);
  }

  /** Adds a flag that is named after its option. */
  public OptionFlags add(Option<?> option) {
    return add(option, flagFor(option.name()));
  }

  /** Adds a flag by these names, of which messages use the first. */
  public OptionFlags add(Option<?> option, String... spellings) {
    OptionSpec.Builder flag =
        OptionSpec.builder(spellings).description(helpOf(option)).userObject(option);
    if (option.type().equals(OptionTypes.BOOLEAN)) {
      flag.type(boolean.class);
    } else if (option.type().equals(OptionTypes.LIST)) {
      flag.type(String[].class).paramLabel("LIST");
    } else {
      flag.type(String.class).paramLabel(option.type().equals(OptionTypes.DATE) ? "DATE" : "VALUE");
    }
    flags.put(option, flag.build());
    return this;
  }

  public static String flagFor(String optionName) {
    return "--" + optionName.replace('_', '-');
  }

  public void addTo(CommandSpec command) {
    flags.values().forEach(command::addOption);
  }

  /** Returns what was given, by option name and not yet checked. */
  public Map<String, String> given() {
    Map<String, String> given = new LinkedHashMap<>();
    flags.forEach(
        (option, flag) -> textOf(option, flag).ifPresent(text -> given.put(option.name(), text)));
    return given;
  }

  /** Checks each value by itself. */
  public Options checked() {
    List<Option<?>> declared = List.copyOf(flags.keySet());
    return check(() -> Options.of(declared, given(), Map.of()).checked(declared));
  }

  /**
   * Runs a check of these flags alone. A failure becomes a usage error that names flags, not
   * options.
   */
  public <T> T check(Supplier<T> check) {
    try {
      return check.get();
    } catch (QueryValidationException invalid) {
      throw CommandFailure.usage(
          invalid.faults().stream().map(this::describe).collect(joining("\n       ")));
    } catch (ConfigException invalid) {
      throw CommandFailure.usage(names.in(String.valueOf(invalid.getMessage())));
    }
  }

  /** Returns the arguments that give these values, by option name. */
  public List<String> toArguments(Map<String, String> values) {
    return flags.keySet().stream()
        .filter(option -> values.containsKey(option.name()))
        .map(
            option -> {
              String value = values.get(option.name());
              boolean isSwitch = option.type().equals(OptionTypes.BOOLEAN) && "true".equals(value);
              return names.of(option.name()).orElseThrow() + (isSwitch ? "" : "=" + value);
            })
        .toList();
  }

  /** A fault's message starts with its path, and the path starts with an option's name. */
  private String describe(QueryFault fault) {
    String option = fault.path().replaceFirst("(?s)\\W.*", "");
    return names
        .of(option)
        .filter(flag -> fault.message().startsWith(option))
        .map(flag -> flag + names.in(fault.message().substring(option.length())))
        .orElse(fault.message());
  }

  /** A list's flag may be repeated. */
  private static Optional<String> textOf(Option<?> option, OptionSpec flag) {
    if (flag.originalStringValues().isEmpty()) {
      return Optional.empty();
    }
    Object value = flag.getValue();
    if (value instanceof String[] lists) {
      Option<List<String>> list = Option.of(option.name(), OptionTypes.LIST, option.doc());
      return Optional.of(
          Json.array(
                  Stream.of(lists)
                      .flatMap(
                          text -> CommandFailure.parseFlag(flag.names()[0], list, text).stream())
                      .toList())
              .toString());
    }
    return Optional.of(String.valueOf(value));
  }

  private static String helpOf(Option<?> option) {
    String help = option.doc().replace("`", "");
    if (!option.type().equals(OptionTypes.BOOLEAN) && !option.type().equals(OptionTypes.TEXT)) {
      help +=
          " Give "
              + option.type().expected()
              + "."
              + option.defaultText().map(text -> " Default: " + text + ".").orElse("");
    }
    return help.replace("%", "%%");
  }
}
