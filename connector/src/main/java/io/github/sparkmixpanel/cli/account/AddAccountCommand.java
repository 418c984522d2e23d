package io.github.sparkmixpanel.cli.account;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.account.Account;
import io.github.sparkmixpanel.account.Accounts;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.output.OutputChoice;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.cli.output.Terminal;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.option.Region;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code account add}. */
@Command(
    name = "add",
    description = "Save an account. With a name and a region, no request is sent.",
    footer =
        "mp-spark account add team --type service_account --region eu --username sa.user --secret-stdin")
final class AddAccountCommand implements CommandAction {
  @Parameters(arity = "0..1", paramLabel = "NAME", description = "Default: from the organization.")
  private @Nullable String name;

  @Option(
      names = "--type",
      required = true,
      paramLabel = "TYPE",
      description = "service_account, oauth_browser or oauth_token.")
  private String type = "";

  @Mixin private final AccountDefaultsFlags place = new AccountDefaultsFlags();

  @Option(
      names = "--username",
      paramLabel = "USER",
      description = "A service account's. Default: MP_USERNAME.")
  private @Nullable String username;

  @Mixin private final SecretFlags secrets = new SecretFlags();

  @Override
  public void run(Invocation invocation) {
    Accounts accounts = invocation.accounts();
    Account account = place.applyTo(draft(invocation.terminal()), invocation);
    if (place.region().isEmpty() && !(account instanceof Account.OAuthBrowser)) {
      account = account.withRegion(accounts.findRegion(account));
    }
    account =
        accounts.add(name == null ? account.withName(accounts.suggestName(account)) : account);
    invocation
        .output(OutputChoice.of(OutputFormat.TABLE))
        .object(AccountCommands.describe(account, invocation));
  }

  private Account draft(Terminal terminal) {
    String draftName = requireNonNullElse(name, "new");
    Optional<String> variable = secrets.tokenVariable();
    refuse("--username", username != null, !type.equals("service_account"));
    refuse("--token-env", variable.isPresent(), !type.equals("oauth_token"));
    refuse("--secret-stdin", secrets.isFromStdin(), type.equals("oauth_browser"));
    return switch (type) {
      case "service_account" ->
          Account.serviceAccount(
              draftName,
              Region.US,
              Optional.ofNullable(username)
                  .or(() -> terminal.variable("MP_USERNAME"))
                  .orElseThrow(() -> CommandFailure.usage("A service account needs --username.")),
              secrets.secret(terminal, "MP_SECRET"));
      case "oauth_token" ->
          variable
              .map(found -> Account.tokenFromVariable(draftName, Region.US, found))
              .orElseGet(
                  () ->
                      Account.token(
                          draftName, Region.US, secrets.secret(terminal, "MP_OAUTH_TOKEN")));
      case "oauth_browser" -> {
        if (name == null) {
          throw CommandFailure.usage("A browser account needs a NAME. mp-spark login derives one.");
        }
        yield Account.browser(name, Region.US);
      }
      default ->
          throw CommandFailure.usage(
              "--type is '%s': use service_account, oauth_browser or oauth_token.".formatted(type));
    };
  }

  private void refuse(String flag, boolean given, boolean wrongType) {
    if (given && wrongType) {
      throw CommandFailure.usage(
          "%s does not go with --type %s: leave it out.".formatted(flag, type));
    }
  }
}
