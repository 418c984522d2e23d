package io.github.sparkmixpanel.cli.output;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.text.TextTable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Prints rows, or one object, on stdout in a format. */
public final class Output {
  private static final int BUFFER_CHARS = 16 << 10;

  private final Terminal terminal;
  private final OutputFormat format;
  private final boolean fitsScreen;
  private final CsvWriter csv;
  private final Consumer<String> notes;

  public Output(Terminal terminal, OutputChoice choice, Consumer<String> notes) {
    this.terminal = terminal;
    this.fitsScreen = choice.given().isEmpty() && terminal.printsToScreen();
    this.format = choice.given().orElse(fitsScreen ? OutputFormat.TABLE : choice.whenPiped());
    this.csv = new CsvWriter(choice.isRaw());
    this.notes = notes;
  }

  /** Prints rows of whatever {@link ValueWriter} can print. */
  public void rows(List<String> columns, List<? extends List<? extends @Nullable Object>> rows) {
    List<String> keys = distinct(columns);
    switch (format) {
      case TABLE -> lines(laidOut(new TextTable(columns, Lists.map(rows, Output::cells))));
      case JSON -> lines(jsonArray(keys, rows));
      case JSONL -> lines(rows.stream().map(row -> ValueWriter.object(keys, row)));
      case CSV -> csv(Stream.concat(Stream.of(columns), rows.stream()));
    }
  }

  /** Prints objects with the same fields as they come: as CSV, or else as JSON lines. */
  public void objects(Stream<OutputFields> objects) {
    if (format != OutputFormat.CSV) {
      lines(objects.map(ValueWriter::json));
      return;
    }
    AtomicBoolean isFirst = new AtomicBoolean(true);
    csv(
        objects.flatMap(
            fields ->
                isFirst.getAndSet(false)
                    ? Stream.of(fields.names(), fields.values())
                    : Stream.of(fields.values())));
  }

  /** Prints one object. As a table, it has a line for each field. */
  public void object(OutputFields fields) {
    switch (format) {
      case TABLE -> {
        OutputFields shown = fitsScreen ? fields.withLineForEachItem() : fields;
        lines(TextTable.ofFields(shown.names(), cells(shown.values())));
      }
      case JSON -> lines(Stream.of(indented(fields.names(), fields.values(), "")));
      case JSONL, CSV -> rows(fields.names(), List.of(fields.values()));
    }
  }

  /**
   * Prints lines as they come. If their source fails, those before the failure are printed whole.
   */
  public void lines(Stream<String> lines) {
    StringBuilder buffer = new StringBuilder();
    try {
      lines.forEachOrdered(
          line -> {
            if (buffer.append(line).append('\n').length() >= BUFFER_CHARS) {
              drain(buffer);
            }
          });
    } finally {
      drain(buffer);
    }
  }

  private static List<Object> cells(List<? extends @Nullable Object> values) {
    return values.stream()
        .<Object>map(
            value -> {
              String text = ValueWriter.text(value).orElse("");
              return value instanceof Number ? new TextTable.Figure(text) : text;
            })
        .toList();
  }

  private Stream<String> laidOut(TextTable table) {
    return fitsScreen ? table.within(Screen.of(terminal).width()) : table.whole();
  }

  private void csv(Stream<? extends List<? extends @Nullable Object>> rows) {
    lines(rows.map(csv::line));
    csv.note().ifPresent(notes);
  }

  private void drain(StringBuilder buffer) {
    String text = buffer.toString();
    buffer.setLength(0);
    if (!text.isEmpty()) {
      terminal.print(text);
    }
  }

  private static Stream<String> jsonArray(
      List<String> keys, List<? extends List<? extends @Nullable Object>> rows) {
    if (rows.isEmpty()) {
      return Stream.of("[]");
    }
    Stream<String> objects =
        IntStream.range(0, rows.size())
            .mapToObj(i -> indented(keys, rows.get(i), "  ") + (i < rows.size() - 1 ? "," : "\n]"));
    return Stream.concat(Stream.of("["), objects);
  }

  private static String indented(
      List<String> keys, List<? extends @Nullable Object> values, String indent) {
    return ValueWriter.members(keys, values, ": ")
        .map(member -> indent + "  " + member)
        .collect(joining(",\n", indent + "{\n", "\n" + indent + "}"));
  }

  /** A reader of JSON would keep only one of two equal keys. */
  private static List<String> distinct(List<String> columns) {
    List<String> keys = new ArrayList<>();
    for (String column : columns) {
      String key = column;
      for (int n = 2; keys.contains(key) || (n > 2 && columns.contains(key)); n++) {
        key = column + "_" + n;
      }
      keys.add(key);
    }
    return keys;
  }
}
