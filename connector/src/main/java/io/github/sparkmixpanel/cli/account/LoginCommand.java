package io.github.sparkmixpanel.cli.account;

import io.github.sparkmixpanel.account.Login;
import io.github.sparkmixpanel.account.LoginResult;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.output.OutputChoice;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.cli.output.Terminal;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code login}. */
@Command(
    name = "login",
    description =
        "Log in, and make that account the active one. Uses MP_USERNAME and MP_SECRET, MP_OAUTH_TOKEN or the browser.",
    footer = {"mp-spark login", "mp-spark login --service-account --name ci --secret-stdin"})
public final class LoginCommand implements CommandAction {
  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "The account to add or renew. Default: from the organization.")
  private @Nullable String name;

  @Mixin private final AccountDefaultsFlags place = new AccountDefaultsFlags();

  @Option(
      names = {"-S", "--service-account"},
      description = "Use the service account MP_USERNAME.")
  private boolean serviceAccount;

  @Mixin private final SecretFlags secrets = new SecretFlags();

  @Option(
      names = "--no-browser",
      description = "Print the login page's address, and accept the answer on stdin.")
  private boolean noBrowser;

  @Override
  public void run(Invocation invocation) {
    Terminal terminal = invocation.terminal();
    Login login = method(terminal).prompt(new TerminalPrompt(terminal, !noBrowser));
    login = name == null ? login : login.name(name);
    login = place.region().map(login::region).orElse(login);
    login = place.project(invocation).map(login::project).orElse(login);
    report(invocation.accounts().login(login), invocation);
  }

  static void report(LoginResult result, Invocation invocation) {
    invocation.note(
        "Logged in" + result.me().email().map(email -> " as " + email).orElse("") + ".");
    invocation
        .output(OutputChoice.of(OutputFormat.TABLE))
        .object(AccountCommands.describe(result.account(), invocation));
  }

  private Login method(Terminal terminal) {
    Optional<String> tokenVariable = secrets.tokenVariable();
    boolean bySecret = serviceAccount || secrets.isFromStdin();
    if (Stream.of(bySecret, tokenVariable.isPresent(), noBrowser).filter(chosen -> chosen).count()
        > 1) {
      throw CommandFailure.usage(
          "--service-account (with --secret-stdin), --token-env and --no-browser are three ways to log in: choose one.");
    }
    if (bySecret) {
      return Login.serviceAccount(username(terminal), secrets.secret(terminal, "MP_SECRET"));
    }
    return tokenVariable
        .map(Login::tokenFromVariable)
        .orElseGet(noBrowser ? Login::browser : Login::detect);
  }

  private static String username(Terminal terminal) {
    return terminal
        .variable("MP_USERNAME")
        .or(
            () ->
                terminal.isInteractive()
                    ? Optional.of(terminal.ask("Username:"))
                    : Optional.empty())
        .orElseThrow(
            () -> CommandFailure.usage("A service account needs its username: set MP_USERNAME."));
  }
}
