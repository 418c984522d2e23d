package io.github.sparkmixpanel.cli.account;

import io.github.sparkmixpanel.account.Account;
import io.github.sparkmixpanel.account.Bridge;
import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.account.resolve.PartialSession;
import io.github.sparkmixpanel.cli.flags.FormatFlag;
import io.github.sparkmixpanel.cli.output.NextSteps;
import io.github.sparkmixpanel.cli.output.OutputFields;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code session}. */
@Command(
    name = "session",
    description =
        "Show the account, project and workspace that a command would use. Sends no request.",
    footer = {"mp-spark session", "mp-spark --target shop session -f json"})
public final class SessionCommand implements CommandAction {
  @Option(names = "--bridge", description = "Show the bridge file in use instead.")
  private boolean bridge;

  @Mixin private final FormatFlag format = new FormatFlag(OutputFormat.TABLE);

  @Override
  public void run(Invocation invocation) {
    invocation
        .output(format.get())
        .object(bridge ? bridge(invocation) : describe(invocation.resolved()));
    if (!bridge
        && invocation.resolved().account().isEmpty()
        && invocation.resolved().project().isEmpty()) {
      invocation.note("There is no account yet. " + NextSteps.LOG_IN);
    }
  }

  static void announce(Selection active, Invocation invocation) {
    invocation.note(
        "Now active: account %s, project %s, workspace %s."
            .formatted(
                orNone(active.account()), orNone(active.project()), orNone(active.workspace())));
  }

  private static OutputFields bridge(Invocation invocation) {
    Optional<Bridge> found = invocation.accounts().bridges().load();
    return describe(
            new PartialSession(
                found.map(Bridge::account),
                found.flatMap(file -> file.project().or(file.account()::defaultProject)),
                found.flatMap(Bridge::workspace)))
        .add("bridge", found.map(Bridge::file));
  }

  private static OutputFields describe(PartialSession chosen) {
    return new OutputFields()
        .add("account", chosen.account().map(Account::name))
        .add("type", chosen.account().map(Account::type))
        .add("region", chosen.account().map(Account::region))
        .add("project", chosen.project().map(Object::toString))
        .add("workspace", chosen.workspace());
  }

  private static String orNone(Optional<?> value) {
    return value.map(Object::toString).orElse("none");
  }
}
