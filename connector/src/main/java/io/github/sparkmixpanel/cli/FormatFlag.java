package io.github.sparkmixpanel.cli;

import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.option.OptionTypes;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The {@code --format} flag, as a mixin whose default each command chooses. */
final class FormatFlag {
  @Option(
      names = {"-f", "--format"},
      paramLabel = "FORMAT",
      converter = Parser.class,
      description = "One of ${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  private Format format;

  FormatFlag(Format byDefault) {
    format = byDefault;
  }

  Format get() {
    return format;
  }

  /** Ignores case in any locale, and lists the choices as they are typed. */
  static final class Parser implements ITypeConverter<Format> {
    @Override
    public Format convert(String text) {
      OptionType<Format> type = OptionTypes.choice(Format.class);
      return type.parser()
          .apply(text.matches("text|plain") ? "table" : text) // As Mixpanel's client calls it.
          .orElseThrow(
              () -> new TypeConversionException("'" + text + "' is not " + type.expected() + "."));
    }
  }
}
