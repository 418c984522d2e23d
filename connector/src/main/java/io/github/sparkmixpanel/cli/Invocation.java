package io.github.sparkmixpanel.cli;

import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.option.ConnectionOptions;
import io.github.sparkmixpanel.option.Option;

/** One run of a command: where it runs, and what the global flags chose. */
record Invocation(Terminal terminal, Scope scope, boolean isQuiet, boolean isVerbose) {

  /** The one place where the global flags and the environment become a Workspace. */
  Workspace.Builder workspace() {
    Workspace.Builder builder = Workspace.builder();
    // A Workspace reads the process's own variables, so only those that differ are passed.
    for (Option<?> option : ConnectionOptions.GROUP.options()) {
      Environment.variableFor(option)
          .flatMap(
              name -> terminal.variable(name).filter(text -> !text.equals(System.getenv(name))))
          .ifPresent(text -> builder.option(option.name(), text));
    }
    scope.project().ifPresent(id -> builder.option(ConnectionOptions.PROJECT_ID.name(), id));
    scope.workspace().ifPresent(id -> builder.option(ConnectionOptions.WORKSPACE_ID.name(), id));
    return builder;
  }

  Output output(Format format) {
    return new Output(terminal, format);
  }

  /** Says something on stderr, unless the run is quiet. */
  void note(String message) {
    if (!isQuiet) {
      terminal.tell(message);
    }
  }
}
