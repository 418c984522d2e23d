package io.github.sparkmixpanel.cli.flags;

import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.option.OptionTypes;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The {@code --format} flag, as a mixin whose default each command chooses. */
public final class FormatFlag {
  @Option(
      names = {"-f", "--format"},
      paramLabel = "FORMAT",
      converter = Parser.class,
      description = "One of ${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  private OutputFormat format;

  public FormatFlag(OutputFormat byDefault) {
    format = byDefault;
  }

  public OutputFormat get() {
    return format;
  }

  /** Ignores case in any locale, and lists the choices as they are typed. */
  static final class Parser implements ITypeConverter<OutputFormat> {
    @Override
    public OutputFormat convert(String text) {
      OptionType<OutputFormat> type = OptionTypes.choice(OutputFormat.class);
      return type.parser()
          .apply(text.matches("text|plain") ? "table" : text) // As Mixpanel's client calls it.
          .orElseThrow(
              () -> new TypeConversionException("'" + text + "' is not " + type.expected() + "."));
    }
  }
}
