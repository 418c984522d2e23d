package io.github.sparkmixpanel.account.resolve;

import io.github.sparkmixpanel.account.Account;
import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.account.config.ConfigFile;
import io.github.sparkmixpanel.error.ProjectNotFoundException;
import java.util.Optional;

/** The session that the config remembers: {@code [active]}, and its account's default project. */
public final class ActiveSession {
  private ActiveSession() {}

  public static Selection in(ConfigFile config) {
    Optional<String> account = config.activeAccount();
    return new Selection(
        account,
        account.filter(config::hasAccount).map(config::account).flatMap(Account::defaultProject),
        config.activeWorkspace(),
        Optional.empty());
  }

  public static Selection switchTo(Selection given, ConfigFile config) {
    Selection wanted = config.expand(given);
    Selection old = in(config);
    Optional<String> account = wanted.account().or(old::account);
    if (wanted.project().isPresent() && account.isEmpty()) {
      throw new ProjectNotFoundException(
          "A project is saved as its account's default, and no account is active. Run mp-spark login.");
    }
    account
        .map(config::account)
        .ifPresent(a -> wanted.project().ifPresent(id -> config.put(a.withDefaultProject(id))));
    PartialSession kept =
        new PartialSession(
            Optional.empty(),
            old.project(),
            old.workspace().filter(id -> wanted.account().isEmpty()));
    config.setActive(account, kept.switchedTo(wanted.project(), wanted.workspace()).workspace());
    return in(config);
  }
}
