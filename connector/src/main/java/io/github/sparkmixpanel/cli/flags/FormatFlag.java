package io.github.sparkmixpanel.cli.flags;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.cli.output.OutputChoice;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.option.OptionTypes;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** The {@code --format} flag, as a mixin whose default each command chooses. */
public final class FormatFlag {
  @Option(
      names = {"-f", "--format"},
      paramLabel = "FORMAT",
      converter = Parser.class,
      description =
          "One of ${COMPLETION-CANDIDATES}. Default: a table on a terminal, and in a pipe ${DEFAULT-VALUE}.")
  private OutputFormat format;

  @Mixin private final RawFlag raw = new RawFlag();
  @Spec private @Nullable CommandSpec flags;

  public FormatFlag(OutputFormat whenPiped) {
    format = whenPiped;
  }

  public OutputChoice get() {
    boolean isGiven = !requireNonNull(flags).findOption("--format").stringValues().isEmpty();
    return new OutputChoice(isGiven ? Optional.of(format) : Optional.empty(), format, raw.isSet());
  }

  /** Ignores case in any locale, and lists the choices as they are typed. */
  public static <F extends Enum<F>> F parse(Class<F> formats, String text) {
    OptionType<F> type = OptionTypes.choice(formats);
    return type.parser()
        .apply(text.matches("text|plain") ? "table" : text) // As Mixpanel's client calls it.
        .orElseThrow(
            () -> new TypeConversionException("'" + text + "' is not " + type.expected() + "."));
  }

  static final class Parser implements ITypeConverter<OutputFormat> {
    @Override
    public OutputFormat convert(String text) {
      return parse(OutputFormat.class, text);
    }
  }
}
