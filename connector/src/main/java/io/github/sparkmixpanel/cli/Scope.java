package io.github.sparkmixpanel.cli;

import io.github.sparkmixpanel.option.Option;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What the global flags and their variables choose: a target, or any of the three axes. */
record Scope(
    Optional<String> account,
    Optional<Long> project,
    Optional<Long> workspace,
    Optional<String> target) {

  Scope {
    if (target.isPresent()
        && (account.isPresent() || project.isPresent() || workspace.isPresent())) {
      throw CommandFailure.usage(
          "--target is %s, which already names an account, a project and a workspace: give either it, or --account, --project and --workspace."
              .formatted(Option.quote(target.get())));
    }
  }

  /** Fills in MP_ACCOUNT or MP_TARGET, wherever no flag speaks against it. */
  Scope withDefaults(Terminal terminal) {
    if (target.isPresent()) {
      return this;
    }
    boolean hasAxis = account.isPresent() || project.isPresent() || workspace.isPresent();
    Optional<String> anyAccount =
        account.or(() -> terminal.variable("MP_ACCOUNT").map(String::strip));
    Optional<String> anyTarget =
        terminal.variable("MP_TARGET").map(String::strip).filter(name -> !hasAxis);
    if (anyAccount.isPresent() && anyTarget.isPresent()) {
      throw CommandFailure.usage(
          "MP_ACCOUNT and MP_TARGET are both set: unset one, or choose with --account or --target.");
    }
    return new Scope(anyAccount, project, workspace, anyTarget);
  }

  /** Returns the flags that choose the same again. */
  List<String> toArguments() {
    List<String> arguments = new ArrayList<>();
    account.ifPresent(name -> arguments.add("--account=" + name));
    project.ifPresent(id -> arguments.add("--project=" + id));
    workspace.ifPresent(id -> arguments.add("--workspace=" + id));
    target.ifPresent(name -> arguments.add("--target=" + name));
    return arguments;
  }
}
