package io.github.sparkmixpanel.cli.fetch;

import io.github.sparkmixpanel.Fetch;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.cli.flags.DatabaseFlags;
import io.github.sparkmixpanel.cli.flags.TableFlag;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.output.OutputChoice;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The flags that say where a fetch's rows go. */
final class DestinationFlags {
  private static final String REPLACE_WHERE = "--replace-where";

  @Parameters(
      arity = "0..1",
      paramLabel = "NAME",
      description = "The table. Default: events, or profiles.")
  private @Nullable String table;

  @Option(
      names = "--append",
      description = "Add the rows that the table lacks, and create it if need be.")
  private boolean append;

  @Option(
      names = "--replace",
      description = "Swap the table for a new one, if the whole fetch succeeds.")
  private boolean replace;

  @Option(
      names = REPLACE_WHERE,
      paramLabel = "CONDITION",
      description =
          "Swap only the rows that meet this DuckDB condition, if the whole fetch succeeds.")
  private @Nullable String replaceWhere;

  @Mixin private final DatabaseFlags database = new DatabaseFlags();

  @Option(
      names = "--ephemeral",
      description = "Use a temporary database, and delete it at the end.")
  private boolean ephemeral;

  @Option(
      names = "--stdout",
      description =
          "Print JSON lines, in Mixpanel's own shape with --raw, or -f csv. Store nothing.")
  private boolean stdout;

  void check(OutputChoice output) {
    Optional<OutputFormat> format = output.given();
    refuse(append && replace, "--append and --replace conflict: keep one.");
    refuse(append && replaceWhere != null, "--append and --replace-where conflict: keep one.");
    refuse(
        output.isRaw() && !stdout && !format.equals(Optional.of(OutputFormat.CSV)),
        "--raw needs --stdout: add that, or leave it out.");
    refuse(
        stdout && format.equals(Optional.of(OutputFormat.TABLE)),
        "--stdout prints rows as they come, so it cannot align them: use -f jsonl or -f csv.");
    refuse(ephemeral && database.hasPath(), "--ephemeral and --path conflict: keep one.");
    refuse(
        stdout && (table != null || append || replaces() || ephemeral || database.hasPath()),
        "--stdout stores nothing: leave out the table's name, --append, --replace, --replace-where, --path and --ephemeral.");
  }

  boolean isStdout() {
    return stdout;
  }

  boolean isEphemeral() {
    return ephemeral;
  }

  boolean replaces() {
    return replace || replaceWhere != null;
  }

  Fetch fetch() {
    Fetch fetch = table == null ? Fetch.all() : Fetch.into(TableFlag.toWrite(table));
    if (append) {
      return fetch.append();
    }
    if (replaceWhere != null) {
      return fetch.replaceWhere(
          CommandFailure.parseFlag(REPLACE_WHERE, DuckDbOptions.REPLACE_WHERE, replaceWhere));
    }
    return replace ? fetch.replace() : fetch;
  }

  Workspace.Builder workspace(Invocation invocation) {
    if (stdout) {
      return invocation.workspace();
    }
    return ephemeral ? database.toWrite(invocation).ephemeral() : database.toWrite(invocation);
  }

  /** Returns the last arguments of a fetch that completes this one. */
  List<String> argumentsToComplete() {
    List<String> arguments = new ArrayList<>(database.toArguments());
    if (replaceWhere != null) {
      arguments.add(REPLACE_WHERE + "=" + replaceWhere);
    } else {
      arguments.add(replace ? "--replace" : "--append");
    }
    arguments.addAll(TableFlag.toArguments(table));
    return arguments;
  }

  private static void refuse(boolean isWrong, String message) {
    if (isWrong) {
      throw CommandFailure.usage(message);
    }
  }
}
