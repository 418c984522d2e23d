package io.github.sparkmixpanel.cli.account;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.account.Account;
import io.github.sparkmixpanel.auth.Secret;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.output.OutputChoice;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code account update}. */
@Command(
    name = "update",
    description = "Change an account's region, default project or credentials.",
    footer = "mp-spark account update team --project 12345")
final class UpdateAccountCommand implements CommandAction {
  @Parameters(paramLabel = "NAME", description = "The account.")
  private String name = "";

  @Mixin private final AccountDefaultsFlags place = new AccountDefaultsFlags();

  @Option(names = "--username", paramLabel = "USER", description = "A service account's.")
  private @Nullable String username;

  @Mixin private final SecretFlags secrets = new SecretFlags();

  @Override
  public void run(Invocation invocation) {
    Optional<String> variable = secrets.tokenVariable();
    // Read before the config is locked, as stdin may be slow.
    Optional<Secret> secret =
        secrets.isFromStdin()
            ? Optional.of(new Secret(secrets.secret(invocation.terminal(), "")))
            : Optional.empty();
    Account updated =
        invocation
            .accounts()
            .update(name, old -> place.applyTo(withCredentials(old, secret, variable), invocation));
    invocation
        .output(OutputChoice.of(OutputFormat.TABLE))
        .object(AccountCommands.describe(updated, invocation));
  }

  private Account withCredentials(Account old, Optional<Secret> secret, Optional<String> variable) {
    if (username == null && secret.isEmpty() && variable.isEmpty()) {
      return old;
    }
    if (old instanceof Account.ServiceAccount service && variable.isEmpty()) {
      return new Account.ServiceAccount(
          name,
          old.region(),
          old.defaultProject(),
          requireNonNullElse(username, service.username()),
          secret.orElse(service.secret()));
    }
    if (old instanceof Account.OAuthToken && username == null) {
      return new Account.OAuthToken(name, old.region(), old.defaultProject(), secret, variable);
    }
    throw CommandFailure.usage(
        "'%s' is of type %s. --username is for a service account, --token-env for a token, and --secret-stdin for either."
            .formatted(name, old.type()));
  }
}
