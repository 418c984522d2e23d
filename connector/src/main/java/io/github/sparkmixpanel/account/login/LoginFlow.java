package io.github.sparkmixpanel.account.login;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.account.Account;
import io.github.sparkmixpanel.account.Login;
import io.github.sparkmixpanel.account.LoginPrompt;
import io.github.sparkmixpanel.account.LoginResult;
import io.github.sparkmixpanel.account.Me;
import io.github.sparkmixpanel.account.config.AccountBlock;
import io.github.sparkmixpanel.account.config.AccountNames;
import io.github.sparkmixpanel.account.config.ConfigFile;
import io.github.sparkmixpanel.account.config.ConfigPaths;
import io.github.sparkmixpanel.account.config.OAuthRegistration;
import io.github.sparkmixpanel.account.resolve.AccountDirectory;
import io.github.sparkmixpanel.account.resolve.MeReply;
import io.github.sparkmixpanel.account.resolve.SavedAccounts;
import io.github.sparkmixpanel.auth.Access;
import io.github.sparkmixpanel.auth.Credential;
import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.client.http.Endpoints;
import io.github.sparkmixpanel.client.http.OAuthServer;
import io.github.sparkmixpanel.client.http.ProxyChoice;
import io.github.sparkmixpanel.error.AuthenticationException;
import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.error.TransferException;
import io.github.sparkmixpanel.option.Region;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.support.Warnings;
import io.github.sparkmixpanel.support.io.Folders;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Signs in and saves the account. Nothing is written until every other step has succeeded. */
public final class LoginFlow {
  private static final Duration PROBE_TIMEOUT = Duration.ofSeconds(5);
  private static final Duration TIMEOUT = Duration.ofMinutes(2);

  /** Where a region is reached: null for Mixpanel's own hosts. */
  @FunctionalInterface
  public interface Addresses {
    @Nullable URI of(Region region);
  }

  /** Credentials that Mixpanel has accepted, and its answer to them. */
  public record SignedIn(Account account, JsonNode reply, Optional<BrowserLogin.Grant> grant) {
    Me me() {
      return MeReply.read(reply);
    }
  }

  private final Environment environment;
  private final Addresses addresses;
  private final SavedAccounts saved;
  private final ProxyChoice proxies;

  public LoginFlow(Environment environment, Addresses addresses) {
    this.environment = environment;
    this.addresses = addresses;
    this.saved = new SavedAccounts(environment);
    this.proxies = ProxyChoice.of(environment);
  }

  public LoginResult login(Login login) {
    Account draft = login.draft(environment);
    AccountBlock.write(draft);
    requireSoundConfig();
    Optional<Account> existing =
        login.name.filter(saved.config()::hasAccount).map(saved.config()::account);
    if (existing.isPresent()) {
      SignedIn renewed = signIn(renewal(existing.get(), draft, login), login.prompt);
      return save(renewed, config -> renewed.account(), true);
    }
    login.name.filter(this::hasTokens).ifPresent(this::refuseLeftovers);
    SignedIn signedIn =
        login.region.isPresent() || draft instanceof Account.OAuthBrowser
            ? signIn(draft.withRegion(login.region.orElse(Region.US)), login.prompt)
            : probe(draft);
    Account account = ProjectChoice.of(signedIn.account(), signedIn.me(), login, environment);
    return save(signedIn, config -> account.withName(newName(login, signedIn.me(), config)), true);
  }

  public LoginResult loginAgain(Account account, LoginPrompt prompt) {
    if (!(account instanceof Account.OAuthBrowser)) {
      throw new ConfigException(
          "The account '%s' is of type %s, which has no browser login. Update its credentials instead."
              .formatted(account.name(), account.type()));
    }
    requireSoundConfig();
    SignedIn signedIn = signIn(account, prompt);
    Account withProject = ProjectChoice.orFirst(account, signedIn.me());
    return save(signedIn, config -> withProject, false);
  }

  public Me lookUp(Account account) {
    return MeReply.read(ask(credential(account), account.region(), 2, TIMEOUT));
  }

  public SignedIn probe(Account draft) {
    Credential credential = credential(draft);
    List<String> answers = new ArrayList<>();
    boolean reached = false;
    for (Region region : Region.values()) {
      try {
        return new SignedIn(
            draft.withRegion(region), ask(credential, region, 0, PROBE_TIMEOUT), Optional.empty());
      } catch (CancelledException | ConfigException sameInEveryRegion) {
        throw sameInEveryRegion;
      } catch (MixpanelException failure) {
        reached |= !(failure instanceof TransferException);
        answers.add(Spelling.of(region) + ": " + failure.getMessage());
      }
    }
    throw new AuthenticationException(
        (reached
                ? "No region accepted the credentials. Check them."
                : "No region of Mixpanel could be reached. Check the network, or name the region.")
            + answers.stream().map(answer -> "\n  " + answer).collect(joining()));
  }

  private SignedIn signIn(Account account, LoginPrompt prompt) {
    Region region = account.region();
    Optional<BrowserLogin.Grant> grant = Optional.empty();
    if (account instanceof Account.OAuthBrowser) {
      OAuthServer server = saved.oauthServer(region, addresses.of(region), proxies);
      grant =
          Optional.of(
              new BrowserLogin(server, OAuthRegistration.saved(saved.configPaths(), region))
                  .run(prompt));
    }
    Credential credential =
        grant.<Credential>map(g -> g.tokens().bearer()).orElseGet(() -> credential(account));
    return new SignedIn(account, ask(credential, region, 2, TIMEOUT), grant);
  }

  private static Account renewal(Account existing, Account draft, Login login) {
    if (!existing.type().equals(draft.type())
        || login.region.filter(r -> r != existing.region()).isPresent()) {
      throw new ConfigException(
          "The account '%s' is of type %s in region %s, and a login can change neither. Choose another name."
              .formatted(existing.name(), existing.type(), Spelling.of(existing.region())));
    }
    if (login.project.isPresent()) {
      Warnings.log(
          "The project is ignored when a login is renewed. Change it with mp-spark project use.");
    }
    Account renewed = draft.withName(existing.name()).withRegion(existing.region());
    return existing.defaultProject().map(renewed::withDefaultProject).orElse(renewed);
  }

  private String newName(Login login, Me me, ConfigFile config) {
    if (login.name.filter(config::hasAccount).isPresent()) {
      throw new ConfigException(
          "The account '%s' was added meanwhile. Log in again.".formatted(login.name.get()));
    }
    return login.name.orElseGet(
        () -> AccountNames.derive(me, name -> config.hasAccount(name) || hasTokens(name)));
  }

  private LoginResult save(
      SignedIn signedIn, Function<ConfigFile, Account> finish, boolean activate) {
    ConfigPaths configPaths = saved.configPaths();
    Me me = signedIn.me();
    List<Path> created = new ArrayList<>();
    try {
      return ConfigFile.edit(
          configPaths,
          config -> {
            Account account = config.put(finish.apply(config));
            String name = account.name();
            if (!config
                .activeAccount()
                .map(active -> !activate || active.equals(name))
                .orElse(false)) {
              config.setActive(Optional.of(name), Optional.empty());
            }
            Stream.of(configPaths.folderOf(name), configPaths.registration(account.region()).path())
                .filter(path -> !Files.exists(path, LinkOption.NOFOLLOW_LINKS))
                .forEach(created::add);
            signedIn.grant().ifPresent(grant -> grant.save(configPaths, account));
            AccountDirectory.keep(configPaths.me(name), signedIn.reply(), account.region());
            return new LoginResult(account, me);
          });
    } catch (RuntimeException failure) {
      created.forEach(Folders::deleteQuietly);
      throw failure;
    }
  }

  /** A config that cannot be saved should fail before the user has logged in. */
  private void requireSoundConfig() {
    saved.config().normalize();
  }

  private boolean hasTokens(String name) {
    return saved.configPaths().tokens(name).exists();
  }

  private void refuseLeftovers(String name) {
    throw new ConfigException(
        "%s holds the tokens of another account of that name. Delete it, or choose another name."
            .formatted(saved.configPaths().folderOf(name)));
  }

  private Credential credential(Account account) {
    return saved.credential(account, addresses.of(account.region()), proxies);
  }

  private JsonNode ask(Credential credential, Region region, int retries, Duration timeout) {
    Access access = new Access(credential, region, null, null, saved.headers());
    Duration wait = retries == 0 ? Duration.ZERO : timeout;
    Endpoints endpoints = new Endpoints(addresses.of(region), environment.appBaseUrl());
    Connection connection =
        new Connection(
            access, endpoints, proxies.routes(region, endpoints), retries, timeout, wait);
    return new AccountDirectory(connection, Optional.empty()).ask();
  }
}
