package io.github.sparkmixpanel.account.resolve;

import io.github.sparkmixpanel.account.Account;
import io.github.sparkmixpanel.account.Bridge;
import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.account.config.ConfigPaths;
import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import io.github.sparkmixpanel.support.Warnings;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The account, project and workspace of a session, as far as they are known.
 *
 * @param account empty if the credentials are {@linkplain UnsavedCredentials unsaved}, or missing
 */
public record PartialSession(
    Optional<Account> account, Optional<Long> project, Optional<Long> workspace) {
  /**
   * Takes each of the three from the first place that names it, in the order of Mixpanel's client.
   */
  static PartialSession base(Environment environment, Selection given, SavedAccounts saved) {
    Selection arguments = saved.expand(given);
    Optional<Bridge> bridge = saved.bridge();
    Optional<Account> account =
        UnsavedCredentials.accountIn(environment)
            .or(() -> arguments.account().map(saved::account))
            .or(() -> bridge.map(Bridge::account))
            .or(() -> activeAccount(saved));
    if (account.isPresent()
        || new UnsavedCredentials(Options.NONE, environment).kindInEnvironment().isPresent()) {
      warnOfMissingFiles(saved.configPaths(), account.isEmpty());
    }
    PartialSession chosen =
        new PartialSession(
            account,
            environment
                .find(ConnectionOptions.PROJECT_ID)
                .or(arguments::project)
                .or(() -> bridge.flatMap(Bridge::project))
                .or(() -> account.flatMap(Account::defaultProject)),
            environment
                .find(ConnectionOptions.WORKSPACE_ID)
                .or(arguments::workspace)
                .or(() -> bridge.flatMap(Bridge::workspace))
                .or(() -> saved.config().activeWorkspace()));
    warnIfOverruled(
        arguments.account(), account.map(Account::name), "MP_USERNAME or MP_OAUTH_TOKEN");
    warnIfOverruled(arguments.project(), chosen.project, "MP_PROJECT_ID");
    warnIfOverruled(arguments.workspace(), chosen.workspace, "MP_WORKSPACE_ID");
    return chosen;
  }

  /** A workspace belongs to its project, so it is dropped when the project changes. */
  PartialSession switchedTo(Optional<Long> newProject, Optional<Long> newWorkspace) {
    boolean moves = newProject.isPresent() && project.isPresent() && !newProject.equals(project);
    return new PartialSession(
        account,
        newProject.or(() -> project),
        moves ? newWorkspace : newWorkspace.or(() -> workspace));
  }

  /** A mistyped {@code MP_AUTH_FILE} must not lead to another account's data. */
  private static Optional<Account> activeAccount(SavedAccounts saved) {
    Optional<String> active = saved.config().activeAccount();
    Optional<String> missing = saved.configPaths().missingBridge();
    if (active.isPresent() && missing.isPresent()) {
      throw new ConfigException(
          "%s Correct it, or unset it to use the active account '%s'."
              .formatted(missing.get(), active.get()));
    }
    return active.map(saved.config()::account);
  }

  /**
   * The credentials that were found are used, but warn that a missing file might have overridden
   * them.
   */
  private static void warnOfMissingFiles(ConfigPaths configPaths, boolean configWouldWin) {
    Stream.of(
            configPaths.missingBridge(), configPaths.missingConfig().filter(any -> configWouldWin))
        .flatMap(Optional::stream)
        .forEach(missing -> Warnings.logOnce(missing + " The session is found without it."));
  }

  private static <T> void warnIfOverruled(Optional<T> argument, Optional<T> used, String variable) {
    if (argument.isPresent() && !argument.equals(used)) {
      Warnings.log("%s is set, and wins over the argument %s.".formatted(variable, argument.get()));
    }
  }
}
