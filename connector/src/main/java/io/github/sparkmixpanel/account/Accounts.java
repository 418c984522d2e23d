package io.github.sparkmixpanel.account;

import io.github.sparkmixpanel.account.config.AccountBlock;
import io.github.sparkmixpanel.account.config.AccountNames;
import io.github.sparkmixpanel.account.config.ConfigFile;
import io.github.sparkmixpanel.account.config.ConfigPaths;
import io.github.sparkmixpanel.account.config.PrivateFile;
import io.github.sparkmixpanel.account.login.LoginFlow;
import io.github.sparkmixpanel.account.resolve.ActiveSession;
import io.github.sparkmixpanel.account.resolve.SavedAccounts;
import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.auth.Credential;
import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.auth.Secret;
import io.github.sparkmixpanel.client.http.ProxyChoice;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Region;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import io.github.sparkmixpanel.support.Internal;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * The accounts in {@code ~/.mp/config.toml}, which Mixpanel's own client shares. Each call reads
 * the files afresh, and any thread or process may make them.
 *
 * <pre>{@code
 * Accounts accounts = Accounts.standard();
 * accounts.add(Account.serviceAccount("team", Region.EU, username, secret).withDefaultProject(123));
 * }</pre>
 */
public final class Accounts {
  private final Environment environment;
  private final ConfigPaths configPaths;

  @Internal
  public Accounts(Environment environment) {
    this.environment = environment;
    this.configPaths = ConfigPaths.of(environment);
  }

  public static Accounts standard() {
    return new Accounts(Environment.system());
  }

  /**
   * Uses these variables, such as {@code HOME} or {@code MP_CONFIG_PATH}, and not the process's.
   */
  public static Accounts withEnvironment(Map<String, String> variables) {
    return new Accounts(new Environment(variables));
  }

  public Targets targets() {
    return new Targets(configPaths);
  }

  public Bridges bridges() {
    return new Bridges(environment);
  }

  public List<Account> list() {
    return new ConfigFile(configPaths).accounts();
  }

  public Account show(String name) {
    return new ConfigFile(configPaths).account(name);
  }

  /** Saves a new account. The first becomes the active one. */
  public Account add(Account account) {
    requireUsable(account);
    return ConfigFile.edit(
        configPaths,
        config -> {
          if (config.hasAccount(account.name())) {
            throw new ConfigException(
                "The account '%s' already exists. Update it, or choose another name."
                    .formatted(account.name()));
          }
          if (config.accounts().isEmpty()) {
            config.setActive(Optional.of(account.name()), Optional.empty());
          }
          // Mixpanel's client leaves this cache behind when it removes an account.
          configPaths.me(account.name()).delete();
          return config.put(account);
        });
  }

  /** Changes an account under the file's lock. Its name and type stay. */
  public Account update(String name, UnaryOperator<Account> change) {
    return ConfigFile.edit(
        configPaths,
        config -> {
          Account old = config.account(name);
          Account changed = change.apply(old);
          if (!changed.name().equals(name) || !changed.type().equals(old.type())) {
            throw new ConfigException(
                "The account '%s' must keep its name and its type, %s. Add another instead."
                    .formatted(name, old.type()));
          }
          if (!changed.withDefaultProject(1).equals(old.withDefaultProject(1))) {
            requireUsable(changed);
            configPaths.me(name).delete();
          }
          return config.put(changed);
        });
  }

  /**
   * Removes an account and its tokens.
   *
   * @param force even if targets name it
   * @return the targets that are left dangling
   */
  public List<String> remove(String name, boolean force) {
    List<String> dangling =
        ConfigFile.edit(
            configPaths,
            config -> {
              config.removeAccount(name);
              List<String> targets =
                  config.targets().stream()
                      .filter(t -> t.account().equals(name))
                      .map(Target::name)
                      .toList();
              if (!targets.isEmpty() && !force) {
                throw new ConfigException(
                    "The account '%s' is used by the targets %s. Remove them first, or force it."
                        .formatted(name, String.join(", ", targets)));
              }
              if (config.activeAccount().equals(Optional.of(name))) {
                config.setActive(Optional.empty(), Optional.empty());
              }
              return targets;
            });
    forget(name);
    return dangling;
  }

  /** Returns the active account and workspace, and that account's default project. */
  public Selection active() {
    return ActiveSession.in(new ConfigFile(configPaths));
  }

  /**
   * Saves this selection as the active session, and returns it. A project becomes its account's
   * default. Naming an account, or another project, clears the active workspace.
   */
  public Selection use(Selection selection) {
    return ConfigFile.edit(configPaths, config -> ActiveSession.switchTo(selection, config));
  }

  /** Resolves a session as a read would, with these arguments. Sends no request. */
  public Session session(Selection arguments) {
    return new SessionResolver(environment, arguments).session(Options.NONE);
  }

  /** Asks Mixpanel whether the account works. A failure is in the result, not thrown. */
  public AccountCheck test(String name) {
    try {
      return new AccountCheck(name, Optional.of(flow().lookUp(show(name))), Optional.empty());
    } catch (MixpanelException failure) {
      return new AccountCheck(name, Optional.empty(), Optional.of(failure));
    }
  }

  /** Signs in, saves the account and makes it active. A failure saves nothing. */
  public LoginResult login(Login login) {
    return flow().login(login);
  }

  /** Gets new tokens for a saved browser account. */
  public LoginResult login(String name, LoginPrompt prompt) {
    return flow().loginAgain(show(name), prompt);
  }

  /** Deletes an account's tokens. Mixpanel is not asked to revoke them. */
  public void logout(String name) {
    forget(show(name).name());
  }

  /** Returns a bearer token, renewed if it was due, or empty for a service account. */
  public Optional<Secret> token(String name) {
    Credential credential =
        new SavedAccounts(environment)
            .credential(show(name), environment.baseUrl(), ProxyChoice.of(environment));
    return credential instanceof Credential.Password
        ? Optional.empty()
        : Optional.of(credential.current().secret());
  }

  /** Returns the first of us, eu and in that accepts the account's secret or token. */
  public Region findRegion(Account account) {
    requireUsable(account);
    return flow().probe(account).account().region();
  }

  /** Returns a free name, made from that of the account's organization. */
  public String suggestName(Account account) {
    return AccountNames.derive(flow().lookUp(account), new ConfigFile(configPaths)::hasAccount);
  }

  private void requireUsable(Account account) {
    AccountBlock.write(account);
    if (account instanceof Account.OAuthToken bearer) {
      bearer
          .token()
          .ifPresent(
              token -> ConnectionOptions.OAUTH_TOKEN.parse(token.reveal(), "The account's token"));
    }
  }

  private void forget(String name) {
    PrivateFile tokens = configPaths.tokens(name);
    if (Files.isRegularFile(tokens.path(), LinkOption.NOFOLLOW_LINKS)) {
      // Take the lock, or a token renewal that is under way would write the tokens back.
      tokens.locked(tokens::delete);
    } else {
      tokens.delete();
    }
    configPaths.me(name).delete();
  }

  private LoginFlow flow() {
    return new LoginFlow(environment, region -> environment.baseUrl());
  }
}
