package io.github.sparkmixpanel.account;

import io.github.sparkmixpanel.account.config.BridgeFile;
import io.github.sparkmixpanel.account.config.ConfigPaths;
import io.github.sparkmixpanel.account.config.LoginTokens;
import io.github.sparkmixpanel.account.config.PrivateFile;
import io.github.sparkmixpanel.account.resolve.SavedAccounts;
import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.client.http.ProxyChoice;
import java.nio.file.Path;
import java.util.Optional;

/** Exports, loads and removes bridge files. Get it from {@link Accounts#bridges}. */
public final class Bridges {
  private final Environment environment;
  private final ConfigPaths configPaths;

  Bridges(Environment environment) {
    this.environment = environment;
    this.configPaths = ConfigPaths.of(environment);
  }

  /**
   * Writes an account's credentials, in clear, to a private file. Tokens are not renewed first.
   *
   * @param selection by default the active account, with no project or workspace of the file's own
   */
  public Bridge export(Selection selection, Path to) {
    SavedAccounts saved = new SavedAccounts(environment);
    Selection expanded = saved.expand(selection);
    Account account =
        saved.config().account(expanded.account().orElseGet(saved::requireActiveAccount));
    Optional<LoginTokens> tokens =
        account instanceof Account.OAuthBrowser
            ? Optional.of(
                saved.login(account, environment.baseUrl(), ProxyChoice.of(environment)).tokens())
            : Optional.empty();
    PrivateFile file = configPaths.file(to);
    Bridge bridge =
        new Bridge(
            file.path(),
            account,
            expanded.project(),
            expanded.workspace(),
            saved.config().headers());
    new BridgeFile(bridge, tokens).write(file);
    return bridge;
  }

  /** Loads the file that sessions would use, if there is one. */
  public Optional<Bridge> load() {
    return configPaths.bridge().flatMap(file -> load(file.path()));
  }

  public Optional<Bridge> load(Path from) {
    return BridgeFile.read(configPaths.file(from)).map(BridgeFile::bridge);
  }

  /** Deletes the file that sessions would use, and returns whether there was one. */
  public boolean remove() {
    return configPaths.bridge().map(PrivateFile::delete).orElse(false);
  }

  public boolean remove(Path at) {
    return configPaths.file(at).delete();
  }
}
