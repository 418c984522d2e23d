package io.github.sparkmixpanel.cli;

import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.account.Accounts;
import io.github.sparkmixpanel.account.Axes;
import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.account.SessionResolver;
import io.github.sparkmixpanel.auth.Environment;

/** One run of a command: where it runs, and what the global flags chose. */
record Invocation(Terminal terminal, Scope scope, boolean isQuiet, boolean isVerbose) {
  Selection selection() {
    return new Selection(scope.account(), scope.project(), scope.workspace(), scope.target());
  }

  Workspace.Builder workspace() {
    return Workspace.builder().environment(terminal.environment()).select(selection());
  }

  Accounts accounts() {
    return Accounts.withEnvironment(terminal.environment());
  }

  /** Returns the session as far as it resolves. */
  Axes resolved() {
    return sessions().known();
  }

  SessionResolver sessions() {
    return new SessionResolver(new Environment(terminal.environment()), selection());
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
