package io.github.sparkmixpanel.account.resolve;

import static io.github.sparkmixpanel.option.declared.ConnectionOptions.ACCOUNT;
import static io.github.sparkmixpanel.option.declared.ConnectionOptions.APP_BASE_URL;
import static io.github.sparkmixpanel.option.declared.ConnectionOptions.BASE_URL;
import static io.github.sparkmixpanel.option.declared.ConnectionOptions.MAX_RATE_LIMIT_WAIT;
import static io.github.sparkmixpanel.option.declared.ConnectionOptions.MAX_RETRIES;
import static io.github.sparkmixpanel.option.declared.ConnectionOptions.PROJECT_ID;
import static io.github.sparkmixpanel.option.declared.ConnectionOptions.READ_TIMEOUT;
import static io.github.sparkmixpanel.option.declared.ConnectionOptions.REGION;
import static io.github.sparkmixpanel.option.declared.ConnectionOptions.TARGET;
import static io.github.sparkmixpanel.option.declared.ConnectionOptions.WORKSPACE_ID;
import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.account.Account;
import io.github.sparkmixpanel.account.Accounts;
import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.account.Session;
import io.github.sparkmixpanel.account.Target;
import io.github.sparkmixpanel.account.config.CustomHeaders;
import io.github.sparkmixpanel.auth.Access;
import io.github.sparkmixpanel.auth.Credential;
import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.auth.Secret;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.client.http.Endpoints;
import io.github.sparkmixpanel.client.http.ProxyChoice;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Options.Layer;
import io.github.sparkmixpanel.option.Region;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.support.Warnings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which account, project and workspace a read uses. It finds a base session as Mixpanel's
 * client does, and overrides that with whatever the options name. It reads each file at most once,
 * and sends no request.
 */
public final class SessionResolver {
  private final Environment environment;
  private final Selection arguments;
  private final SavedAccounts saved;
  private @Nullable PartialSession base;

  public SessionResolver(Environment environment, Selection arguments) {
    this.environment = environment;
    this.arguments = arguments;
    this.saved = new SavedAccounts(environment);
  }

  public static SessionResolver system() {
    return new SessionResolver(Environment.system(), Selection.NONE);
  }

  /** Returns a resolver that reads the files again. */
  public SessionResolver reloaded() {
    return new SessionResolver(environment, arguments);
  }

  public Connection connection(Options options) {
    Connection connection = connectionToAccount(options);
    Access access = connection.access();
    if (access.projectId() == null && !(access.credential() instanceof Credential.ProjectSecret)) {
      throw noProject();
    }
    return connection;
  }

  /**
   * Connects with a project token. An account, if there is one, gives only its region and headers.
   */
  public Connection connection(Options options, Secret token) {
    return connect(options, (chosen, endpoints) -> new Credential.ProjectToken(token));
  }

  /** Finds the project alone, which needs no credentials. */
  public Optional<Long> project(Options options) {
    return chosen(options).project();
  }

  public long requireProject(Options options) {
    return project(options).orElseThrow(this::noProject);
  }

  /** Returns the name of the account that a connection would use, unless it has none. */
  public Optional<String> accountName(Options options) {
    return chosen(options).account().map(Account::name);
  }

  public Region region(Options options) {
    return region(options, chosen(options));
  }

  /**
   * Fails where nothing on the write says which of two regions is meant. The wrong one may drop the
   * data.
   */
  public void requireOneRegion(Options options) {
    Region region = region(options);
    Optional<Region> other = environment.find(REGION).filter(ofVariable -> ofVariable != region);
    if (other.isPresent()
        && !options.has(REGION)
        && !options.has(ACCOUNT)
        && !options.has(TARGET)
        && accountName(options).isPresent()) {
      throw new ConfigException(
          "MP_REGION is %s, but the account '%s' is in the region %s. Set region on the write."
              .formatted(
                  Spelling.of(other.get()), accountName(options).get(), Spelling.of(region)));
    }
  }

  public Session session(Options options) {
    PartialSession chosen = chosen(options);
    Account account = chosen.account().orElseGet(() -> unsaved(options));
    return new Session(
        account.withRegion(region(options, chosen)),
        requireProject(options),
        chosen.workspace(),
        headers(chosen));
  }

  /** Returns the base session as far as it resolves. */
  public PartialSession known() {
    boolean isUnsaved =
        base().account().isEmpty() && unsavedCredentials(Options.NONE).hasAccountInEnvironment();
    return isUnsaved
        ? new PartialSession(
            Optional.of(unsaved(Options.NONE)), base().project(), base().workspace())
        : base();
  }

  public AccountDirectory directory(Options options) {
    return new AccountDirectory(
        connectionToAccount(options), chosen(options).account().flatMap(saved::cacheOf));
  }

  /** Saves a session as the active one. */
  public void persist(Options options) {
    Session session = session(options);
    String name = session.account().name();
    if (chosen(options).account().flatMap(saved::cacheOf).isEmpty()) {
      throw new ConfigException(
          "The account '%s' is not in %s, so it cannot be made active. Add it with mp-spark login."
              .formatted(name, saved.configPaths().config()));
    }
    new Accounts(environment)
        .use(
            new Selection(
                Optional.of(name),
                Optional.of(session.project()),
                session.workspace(),
                Optional.empty()));
  }

  /** Replaces a target by its account, project and workspace. */
  public Selection expand(Selection selection) {
    return saved.expand(selection);
  }

  private Connection connectionToAccount(Options options) {
    return connect(
        options,
        (chosen, endpoints) ->
            chosen
                .account()
                .map(
                    account ->
                        saved.credential(
                            account, endpoints.baseUrl(), new ProxyChoice(options, environment)))
                .orElseGet(() -> unsavedCredential(options)));
  }

  private Connection connect(
      Options options, BiFunction<PartialSession, Endpoints, Credential> login) {
    PartialSession chosen = chosen(options);
    Endpoints endpoints = endpoints(options);
    ProxyChoice proxies = new ProxyChoice(options, environment);
    Credential credential = login.apply(chosen, endpoints);
    if (credential instanceof Credential.ProjectSecret) {
      chosen.workspace().ifPresent(SessionResolver::warnOfIgnoredDataView);
    }
    Region region = region(options, chosen);
    return new Connection(
        new Access(
            credential,
            region,
            chosen.project().orElse(null),
            chosen.workspace().orElse(null),
            headers(chosen)),
        endpoints,
        proxies.routes(region, endpoints),
        options.get(MAX_RETRIES),
        options.get(READ_TIMEOUT),
        options.get(MAX_RATE_LIMIT_WAIT));
  }

  /** The option base_url wins over both variables, so its credentials go nowhere else. */
  private Endpoints endpoints(Options options) {
    return new Endpoints(
        options.find(BASE_URL).orElseGet(environment::baseUrl),
        options
            .find(APP_BASE_URL)
            .or(() -> options.find(BASE_URL))
            .orElseGet(environment::appBaseUrl));
  }

  private static void warnOfIgnoredDataView(long workspace) {
    Warnings.logOnce(
        ("workspace_id is %s, but Mixpanel's docs say that a project secret (api_secret) ignores data"
                + " views, so results may cover the whole project. Use a service account.")
            .formatted(workspace));
  }

  private PartialSession chosen(Options options) {
    Optional<Layer> layer = layerOfAccount(options);
    PartialSession start = layer.map(l -> named(options, l)).orElseGet(this::base);
    return start.switchedTo(applicable(options, PROJECT_ID), applicable(options, WORKSPACE_ID));
  }

  private synchronized PartialSession base() {
    if (base == null) {
      base = PartialSession.base(environment, arguments, saved);
    }
    return base;
  }

  /**
   * Returns the session of an account that the options name. Nothing comes from the base session.
   */
  private PartialSession named(Options options, Layer layer) {
    if (options.has(TARGET, layer)) {
      Target target = saved.config().target(options.get(TARGET));
      return new PartialSession(
          Optional.of(saved.account(target.account())),
          Optional.of(target.project()),
          target.workspace());
    }
    Optional<Long> ofVariable = environment.find(PROJECT_ID);
    if (!options.has(ACCOUNT, layer)) {
      return new PartialSession(
          Optional.empty(),
          ofVariable.or(arguments::project),
          environment.find(WORKSPACE_ID).or(arguments::workspace));
    }
    Account account = saved.account(options.get(ACCOUNT));
    boolean isAnothers = unsavedCredentials(options).kindInEnvironment().isPresent();
    return new PartialSession(
        Optional.of(account),
        account.defaultProject().or(() -> ofVariable.filter(id -> !isAnothers)),
        Optional.empty());
  }

  /** Returns the first layer of options that names an account or gives credentials. */
  private Optional<Layer> layerOfAccount(Options options) {
    for (Layer layer : Layer.values()) {
      List<Option<?>> given =
          Stream.<Option<?>>concat(
                  Stream.of(TARGET, ACCOUNT), unsavedCredentials(options).kindIn(layer).stream())
              .filter(option -> options.has(option, layer))
              .toList();
      if (given.size() > 1) {
        options.refuseTogether(given.get(0), given.get(1), "give one of them");
      }
      Stream.of(PROJECT_ID, WORKSPACE_ID)
          .filter(setting -> given.contains(TARGET) && options.has(setting, layer))
          .forEach(setting -> options.refuseTogether(TARGET, setting, "a target already names it"));
      if (!given.isEmpty()) {
        return Optional.of(layer);
      }
    }
    return Optional.empty();
  }

  /**
   * A read that names a saved account does not inherit the Spark session's project or workspace.
   */
  private static <T> Optional<T> applicable(Options options, Option<T> option) {
    boolean isNew = options.has(ACCOUNT, Layer.READ) || options.has(TARGET, Layer.READ);
    return isNew && !options.has(option, Layer.READ) ? Optional.empty() : options.find(option);
  }

  private Region region(Options options, PartialSession chosen) {
    return chosen
        .account()
        .map(account -> applicable(options, REGION).orElse(account.region()))
        .orElseGet(() -> unsavedCredentials(options).region());
  }

  /** A read that brings its own credentials does not depend on the files. */
  private Map<String, Secret> headers(PartialSession chosen) {
    Map<String, Secret> ofVariables = CustomHeaders.in(environment);
    try {
      return saved.headers();
    } catch (ConfigException broken) {
      if (chosen.account().isPresent()) {
        throw broken;
      }
      Warnings.log(broken.getMessage() + " Any custom header in it is not sent.");
      return ofVariables;
    }
  }

  private Account unsaved(Options options) {
    Credential credential = unsavedCredential(options);
    String secret = credential.secret().reveal();
    Region region = unsavedCredentials(options).region();
    if (credential instanceof Credential.ProjectSecret) {
      throw new ConfigException(
          "A project secret (api_secret) belongs to no account: use a service account.");
    }
    return credential instanceof Credential.Password password
        ? Account.serviceAccount("unsaved-service-account", region, password.username(), secret)
        : Account.token("unsaved-oauth-token", region, secret);
  }

  private Credential unsavedCredential(Options options) {
    return unsavedCredentials(options)
        .find()
        .orElseThrow(
            () ->
                new ConfigException(
                    """
                    No Mixpanel credentials found. Run mp-spark login, or give one of these, all of which were tried:
                      the options username and secret, oauth_token, api_secret, account or target
                      the same as Spark settings, under %s
                      MP_USERNAME and MP_SECRET, or MP_OAUTH_TOKEN, in the driver's environment
                      a bridge file at %s
                      an [active] account in %s%s"""
                        .formatted(
                            Options.SESSION_PREFIX,
                            saved.configPaths().bridgePaths().stream()
                                .map(Path::toString)
                                .collect(joining(" or ")),
                            saved.configPaths().config(),
                            Stream.of(
                                    saved.configPaths().missingBridge(),
                                    saved.configPaths().missingConfig())
                                .flatMap(Optional::stream)
                                .map(missing -> "\n" + missing)
                                .collect(joining()))));
  }

  private ConfigException noProject() {
    return new ConfigException(
        ("Option 'project_id' is missing: Mixpanel shows it under Project Settings. Tried the option,"
                + " %sproject_id, MP_PROJECT_ID, a target, a bridge file and the account's default project,"
                + " which mp-spark project use sets.")
            .formatted(Options.SESSION_PREFIX));
  }

  private UnsavedCredentials unsavedCredentials(Options options) {
    return new UnsavedCredentials(options, environment);
  }
}
