package io.github.sparkmixpanel.cli.runtime;

import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.account.Accounts;
import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.account.resolve.PartialSession;
import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.cli.output.Output;
import io.github.sparkmixpanel.cli.output.OutputChoice;
import io.github.sparkmixpanel.cli.output.Terminal;
import java.util.ArrayList;
import java.util.List;

/** One run of a command: where it runs, and what the global flags chose. */
public record Invocation(
    Terminal terminal, Selection selection, boolean isQuiet, boolean isVerbose) {
  public static final String PROGRAM = "mp-spark";

  /** Returns the global flags that choose the same session again. */
  public List<String> selectionArguments() {
    List<String> arguments = new ArrayList<>();
    selection.account().ifPresent(name -> arguments.add("--account=" + name));
    selection.project().ifPresent(id -> arguments.add("--project=" + id));
    selection.workspace().ifPresent(id -> arguments.add("--workspace=" + id));
    selection.target().ifPresent(name -> arguments.add("--target=" + name));
    return arguments;
  }

  public Workspace.Builder workspace() {
    return Workspace.builder().environment(terminal.environment()).select(selection);
  }

  public Accounts accounts() {
    return Accounts.withEnvironment(terminal.environment());
  }

  /** Returns the session as far as it resolves. */
  public PartialSession resolved() {
    return sessions().known();
  }

  public SessionResolver sessions() {
    return new SessionResolver(new Environment(terminal.environment()), selection);
  }

  public Output output(OutputChoice choice) {
    return new Output(terminal, choice, this::note);
  }

  /** Says something on stderr, unless the run is quiet. */
  public void note(String message) {
    if (!isQuiet) {
      terminal.tell(message);
    }
  }

  public Invocation with(Selection other) {
    return new Invocation(terminal, other, isQuiet, isVerbose);
  }
}
