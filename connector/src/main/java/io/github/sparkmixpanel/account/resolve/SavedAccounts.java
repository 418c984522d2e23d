package io.github.sparkmixpanel.account.resolve;

import io.github.sparkmixpanel.account.Account;
import io.github.sparkmixpanel.account.Bridge;
import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.account.config.BridgeFile;
import io.github.sparkmixpanel.account.config.ConfigFile;
import io.github.sparkmixpanel.account.config.ConfigPaths;
import io.github.sparkmixpanel.account.config.CustomHeaders;
import io.github.sparkmixpanel.account.config.PrivateFile;
import io.github.sparkmixpanel.auth.Credential;
import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.auth.Secret;
import io.github.sparkmixpanel.client.http.ApiFamily;
import io.github.sparkmixpanel.client.http.OAuthServer;
import io.github.sparkmixpanel.client.http.ProxyChoice;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Region;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The config and the bridge file, each read at most once, and the credentials that they give. */
public final class SavedAccounts {
  private final Environment environment;
  private final ConfigPaths configPaths;
  private @Nullable ConfigFile config;
  private @Nullable List<BridgeFile> bridgeIfAny;

  public SavedAccounts(Environment environment) {
    this.environment = environment;
    this.configPaths = ConfigPaths.of(environment);
  }

  public ConfigPaths configPaths() {
    return configPaths;
  }

  public synchronized ConfigFile config() {
    if (config == null) {
      config = new ConfigFile(configPaths);
    }
    return config;
  }

  Optional<Bridge> bridge() {
    return bridgeFile().map(BridgeFile::bridge);
  }

  /** Finds an account in the config or, failing that, in the bridge file. */
  Account account(String name) {
    return config().hasAccount(name)
        ? config().account(name)
        : bridge()
            .map(Bridge::account)
            .filter(a -> a.name().equals(name))
            .orElseGet(() -> config().account(name));
  }

  public String requireActiveAccount() {
    return config()
        .activeAccount()
        .orElseThrow(
            () ->
                new ConfigException(
                    "No account is active. Name one, or run mp-spark login or mp-spark account use."));
  }

  /** Replaces a target by its account, project and workspace. */
  public Selection expand(Selection selection) {
    return selection.target().isPresent() ? config().expand(selection) : selection;
  }

  public Map<String, Secret> headers() {
    return CustomHeaders.merge(
        List.of(
            CustomHeaders.in(environment),
            config().headers(),
            bridge().map(Bridge::headers).orElse(Map.of())));
  }

  public Credential credential(Account account, @Nullable URI baseUrl, ProxyChoice proxies) {
    if (account instanceof Account.ServiceAccount service) {
      return new Credential.Password(service.username(), service.secret());
    }
    if (!(account instanceof Account.OAuthToken bearer)) {
      return login(account, baseUrl, proxies).credential();
    }
    String source = "The token of account '" + account.name() + "'";
    String token =
        bearer
            .token()
            .map(Secret::reveal)
            .or(() -> bearer.tokenVariable().flatMap(environment::get))
            .orElseThrow(
                () ->
                    new ConfigException(
                        source
                            + " is missing: set the variable "
                            + bearer.tokenVariable().orElse("")
                            + "."));
    return new Credential.Bearer(
        new Secret(ConnectionOptions.OAUTH_TOKEN.parse(token, source)), null);
  }

  public OAuthServer oauthServer(Region region, @Nullable URI baseUrl, ProxyChoice proxies) {
    return new OAuthServer(
        region, baseUrl, proxies.route(ApiFamily.OAUTH, region, baseUrl), headers());
  }

  public SavedLogin login(Account account, @Nullable URI baseUrl, ProxyChoice proxies) {
    return new SavedLogin(
        account.name(),
        configPaths,
        oauthServer(account.region(), baseUrl, proxies),
        bridgeFile()
            .filter(file -> file.bridge().account().equals(account))
            .flatMap(BridgeFile::tokens));
  }

  /** Returns where the account's {@code /me} is kept, if it is one of the config's. */
  Optional<PrivateFile> cacheOf(Account account) {
    return config().hasAccount(account.name()) && config().account(account.name()).equals(account)
        ? Optional.of(configPaths.me(account.name()))
        : Optional.empty();
  }

  private synchronized Optional<BridgeFile> bridgeFile() {
    if (bridgeIfAny == null) {
      bridgeIfAny = configPaths.bridge().flatMap(BridgeFile::read).stream().toList();
    }
    return bridgeIfAny.stream().findFirst();
  }
}
