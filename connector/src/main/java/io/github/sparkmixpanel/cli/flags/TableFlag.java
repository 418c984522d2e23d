package io.github.sparkmixpanel.cli.flags;

import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.store.Tables;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The table of a command, as its argument or as {@code --table}. */
public final class TableFlag {
  @Parameters(
      arity = "0..1",
      paramLabel = "NAME",
      description = "The table, as NAME or SCHEMA.NAME.")
  private @Nullable String argument;

  @Option(
      names = {"-t", "--table"},
      paramLabel = "NAME",
      description = "The same, as a flag.")
  private @Nullable String flag;

  public boolean isGiven() {
    return argument != null || flag != null;
  }

  public String name() {
    if (argument != null && flag != null) {
      throw CommandFailure.usage("Both a name and --table are given: keep one.");
    }
    String name = flag == null ? argument : flag;
    if (name == null) {
      throw CommandFailure.usage(
          "Name a table, as an argument or with --table. 'mp-spark inspect tables' lists them.");
    }
    return CommandFailure.parseFlag("--table", DuckDbOptions.TABLE, name);
  }

  /** Checks the name of a table that a command will write. */
  public static String toWrite(String table) {
    String name = CommandFailure.parseFlag("The table's name", DuckDbOptions.TABLE, table);
    if (Tables.isInternal(name)) {
      throw CommandFailure.usage(
          "The table's name is '"
              + name
              + "', which holds the records of fetches: choose another.");
    }
    return name;
  }

  /** Returns the last arguments of a command that names this table, if it names one. */
  public static List<String> toArguments(@Nullable String table) {
    if (table == null) {
      return List.of();
    }
    return table.startsWith("-") ? List.of("--", table) : List.of(table);
  }
}
