package io.github.sparkmixpanel.cli.account;

import io.github.sparkmixpanel.account.Account;
import io.github.sparkmixpanel.account.AccountCheck;
import io.github.sparkmixpanel.account.Accounts;
import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.auth.Secret;
import io.github.sparkmixpanel.cli.flags.FormatFlag;
import io.github.sparkmixpanel.cli.output.NextSteps;
import io.github.sparkmixpanel.cli.output.OutputChoice;
import io.github.sparkmixpanel.cli.output.OutputFields;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands under {@code account} that need little more than a name. */
@Command(
    name = "account",
    description = "Manage the accounts in config.toml.",
    footer = {"mp-spark account list", "mp-spark account use team"},
    subcommands = {
      AddAccountCommand.class,
      UpdateAccountCommand.class,
      AccountCommands.ListAll.class,
      AccountCommands.Show.class,
      AccountCommands.Use.class,
      AccountCommands.Remove.class,
      AccountCommands.Check.class,
      AccountCommands.LogIn.class,
      AccountCommands.LogOut.class,
      AccountCommands.Token.class,
      BridgeCommands.Export.class,
      BridgeCommands.Remove.class
    })
public final class AccountCommands {
  private static final List<String> COLUMNS =
      List.of("name", "type", "region", "default_project", "is_active");

  private AccountCommands() {}

  static OutputFields describe(Account account, Invocation invocation) {
    return OutputFields.of(COLUMNS, row(account, invocation.accounts().active()));
  }

  private static List<Object> row(Account account, Selection active) {
    return List.of(
        account.name(),
        account.type(),
        account.region(),
        account.defaultProject().map(Object::toString),
        active.account().equals(Optional.of(account.name())));
  }

  /** An account's name, which may be left to the global flags or to the config. */
  static final class OptionalName {
    @Parameters(arity = "0..1", paramLabel = "NAME", description = "Default: the active account.")
    private @Nullable String name;

    String get(Invocation invocation) {
      Accounts accounts = invocation.accounts();
      return Optional.ofNullable(name)
          .or(invocation.selection()::account)
          .or(
              () ->
                  invocation
                      .selection()
                      .target()
                      .map(target -> accounts.targets().show(target).account()))
          .or(() -> accounts.active().account())
          .orElseThrow(
              () -> new ConfigException("No account is active. Name one, or run mp-spark login."));
    }
  }

  /** A command about the account that it names. */
  abstract static class Named implements CommandAction {
    @Parameters(paramLabel = "NAME", description = "The account.")
    String name = "";
  }

  @Command(
      name = "list",
      description = "List the accounts.",
      footer = "mp-spark account list -f json")
  static final class ListAll implements CommandAction {
    @Mixin private final FormatFlag format = new FormatFlag(OutputFormat.TABLE);

    @Override
    public void run(Invocation invocation) {
      Selection active = invocation.accounts().active();
      List<Account> accounts = invocation.accounts().list();
      invocation.output(format.get()).rows(COLUMNS, Lists.map(accounts, a -> row(a, active)));
      if (accounts.isEmpty()) {
        invocation.note("There is no saved account yet. " + NextSteps.LOG_IN);
      }
    }
  }

  @Command(
      name = "show",
      description = "Show an account, without its secret.",
      footer = "mp-spark account show team")
  static final class Show implements CommandAction {
    @Mixin private final OptionalName name = new OptionalName();
    @Mixin private final FormatFlag format = new FormatFlag(OutputFormat.TABLE);

    @Override
    public void run(Invocation invocation) {
      invocation
          .output(format.get())
          .object(describe(invocation.accounts().show(name.get(invocation)), invocation));
    }
  }

  @Command(
      name = "use",
      description = "Make an account the active one.",
      footer = "mp-spark account use team")
  static final class Use extends Named {
    @Override
    public void run(Invocation invocation) {
      SessionCommand.announce(invocation.accounts().use(Selection.ofAccount(name)), invocation);
    }
  }

  @Command(
      name = "remove",
      description = "Remove an account and its tokens.",
      footer = "mp-spark account remove old")
  static final class Remove extends Named {
    @Option(names = "--force", description = "Even if a target names it.")
    private boolean force;

    @Override
    public void run(Invocation invocation) {
      List<String> dangling = invocation.accounts().remove(name, force);
      invocation.note("Removed the account " + name + ".");
      dangling.forEach(target -> invocation.note("The target " + target + " now has no account."));
    }
  }

  @Command(
      name = "test",
      description = "Ask Mixpanel whether an account works. Exits 0 either way: look at ok.",
      footer = "mp-spark account test team")
  static final class Check implements CommandAction {
    @Mixin private final OptionalName name = new OptionalName();

    @Override
    public void run(Invocation invocation) {
      AccountCheck check = invocation.accounts().test(name.get(invocation));
      invocation
          .output(OutputChoice.of(OutputFormat.JSON))
          .object(
              new OutputFields()
                  .add("account_name", check.account())
                  .add("ok", check.isOk())
                  .add(
                      "user",
                      check
                          .me()
                          .map(
                              me ->
                                  new OutputFields()
                                      .add("id", me.userId())
                                      .add("email", me.email())))
                  .add("accessible_project_count", check.me().map(me -> me.projects().size()))
                  .add("error", check.failure().map(Throwable::getMessage)));
    }
  }

  @Command(
      name = "login",
      description = "Log a browser account in again.",
      footer = "mp-spark account login me --no-browser")
  static final class LogIn extends Named {
    @Option(
        names = "--no-browser",
        description = "Print the address, and accept the answer on stdin.")
    private boolean noBrowser;

    @Override
    public void run(Invocation invocation) {
      LoginCommand.report(
          invocation.accounts().login(name, new TerminalPrompt(invocation.terminal(), !noBrowser)),
          invocation);
    }
  }

  @Command(
      name = "logout",
      description = "Delete an account's tokens. They are not revoked.",
      footer = "mp-spark account logout me")
  static final class LogOut extends Named {
    @Override
    public void run(Invocation invocation) {
      invocation.accounts().logout(name);
      invocation.note("Logged " + name + " out.");
    }
  }

  @Command(
      name = "token",
      description = "Print the bearer token, or N/A for a service account.",
      footer = "mp-spark account token me")
  static final class Token implements CommandAction {
    @Mixin private final OptionalName name = new OptionalName();

    @Override
    public void run(Invocation invocation) {
      invocation
          .terminal()
          .print(
              invocation.accounts().token(name.get(invocation)).map(Secret::reveal).orElse("N/A")
                  + "\n");
    }
  }
}
