package io.github.sparkmixpanel.cli;

import io.github.sparkmixpanel.cli.flags.FlagNames;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.output.NextSteps;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.support.Causes;
import io.github.sparkmixpanel.support.io.Folders;
import io.github.sparkmixpanel.support.io.FullDisk;
import java.util.List;

/** Says why a command failed, in the terms of the command line, and what to run next. */
final class FailureMessages {

  /** The library's words for a state that every new user meets, and ours. */
  private record Rewording(String pattern, String replacement) {}

  private static final List<Rewording> REWORDINGS =
      List.of(
          new Rewording(
              "(?s)^No Mixpanel credentials found.*an \\[active] account in [^\\n]*",
              "No Mixpanel credentials found. Run 'mp-spark login', or set MP_USERNAME, MP_SECRET and MP_PROJECT_ID."),
          new Rewording(
              "^Option 'project_id' is missing.*",
              "No project is chosen. Give --project, or run 'mp-spark project list' and then 'mp-spark project use ID'."),
          new Rewording(
              "^Option '\\w+' is missing: a service account needs both.*",
              "A service account needs both MP_USERNAME and MP_SECRET: set the other, or run 'mp-spark login'."),
          new Rewording(
              "^The default database is named after the project.*",
              "No project is chosen, and the database is named after it. Run 'mp-spark login', or give --project or --path."),
          new Rewording(
              "on this machine\\. Check the path, or write a table to it first\\.$",
              "yet. " + NextSteps.GET_DATA + " For another file, give --path."),
          new Rewording("Its tables are \\[]\\.$", "It has none yet. " + NextSteps.GET_DATA),
          new Rewording("or give a path on a larger disk", "or give a --path on a larger disk"),
          new Rewording(
              "Use the mode append to add to it.*",
              "Add --append to add to it or --replace to swap it, or name another table."),
          new Rewording(
              "(?s)^DuckDB failed on .*(attached in read-only mode|launched in read-only mode).*",
              "This command opens the database read-only. To change it, use 'mp-spark sync', 'fetch' or 'inspect drop', or DuckDB itself."));

  private FailureMessages() {}

  static String describe(Throwable failure, FlagNames flags) {
    if (!(failure instanceof MixpanelException || failure instanceof CommandFailure)) {
      return "Error: " + describeForeign(failure);
    }
    String message = String.valueOf(failure.getMessage());
    for (Rewording each : REWORDINGS) {
      message = message.replaceFirst(each.pattern(), each.replacement());
    }
    // DuckDB's message repeats the user's SQL.
    return "Error: "
        + (message.startsWith("DuckDB failed") ? message : flags.in(message))
        + (failure instanceof CommandFailure own
            ? own.nextCommand().map(command -> "\n  " + command).orElse("")
            : "");
  }

  /** The connector names its own folders, so a full disk here is where libraries unpack. */
  private static String describeForeign(Throwable failure) {
    return FullDisk.isCauseOf(failure)
        ? "The disk that holds %s is full. Free some space there.".formatted(Folders.temporary())
        : Causes.firstLineOfRoot(failure) + "\nAdd --verbose to see the stack trace.";
  }
}
