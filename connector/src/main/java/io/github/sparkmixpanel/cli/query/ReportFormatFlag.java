package io.github.sparkmixpanel.cli.query;

import io.github.sparkmixpanel.SqlResult;
import io.github.sparkmixpanel.chart.ReportView;
import io.github.sparkmixpanel.chart.html.HtmlReport;
import io.github.sparkmixpanel.chart.text.TextReport;
import io.github.sparkmixpanel.cli.flags.FormatFlag;
import io.github.sparkmixpanel.cli.flags.RawFlag;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.output.OutputChoice;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.cli.output.Screen;
import io.github.sparkmixpanel.cli.output.Terminal;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code --format} flag of a report, which can also be drawn. */
final class ReportFormatFlag {
  /** Every {@link OutputFormat} by the same name, and the two that only a report has. */
  enum Format {
    CHART,
    HTML,
    TABLE,
    JSON,
    JSONL,
    CSV;

    @Override
    public String toString() {
      return Spelling.of(this);
    }
  }

  @Option(
      names = {"-f", "--format"},
      paramLabel = "FORMAT",
      converter = Parser.class,
      description =
          "One of ${COMPLETION-CANDIDATES}. Default: chart on a terminal, and in a pipe json.")
  private @Nullable Format given;

  @Mixin private final RawFlag raw = new RawFlag();

  void check(Query<?> query) {
    if (isDetail(query) && (given == Format.CHART || given == Format.HTML)) {
      throw CommandFailure.usage(
          "--format is "
              + given
              + ", but --detail users has no chart: use table, json, jsonl or csv.");
    }
  }

  void print(Query<?> query, SqlResult result, Supplier<ReportView> view, Invocation invocation) {
    if (given == null && isDetail(query)) {
      invocation
          .output(new OutputChoice(Optional.empty(), OutputFormat.JSON, raw.isSet()))
          .rows(result.columns(), result.rows());
      return;
    }
    Terminal terminal = invocation.terminal();
    Format usual = terminal.printsToScreen() ? Format.CHART : Format.JSON;
    Format format = Objects.requireNonNullElse(given, usual);
    switch (format) {
      case CHART -> {
        Screen screen = Screen.of(terminal);
        terminal.print(
            TextReport.of(view.get(), screen.width(), screen.hasColor(), "-f table shows all"));
      }
      case HTML -> terminal.print(HtmlReport.page(view.get()));
      case TABLE, JSON, JSONL, CSV -> {
        OutputFormat plain = OutputFormat.valueOf(format.name());
        invocation
            .output(new OutputChoice(Optional.of(plain), plain, raw.isSet()))
            .rows(result.columns(), result.rows());
      }
    }
  }

  private static boolean isDetail(Query<?> query) {
    return EngineGrammar.isDetail(query.settings());
  }

  static final class Parser implements ITypeConverter<Format> {
    @Override
    public Format convert(String text) {
      return FormatFlag.parse(Format.class, text);
    }
  }
}
