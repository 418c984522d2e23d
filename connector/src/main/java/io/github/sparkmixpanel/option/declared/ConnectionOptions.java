package io.github.sparkmixpanel.option.declared;

import static io.github.sparkmixpanel.option.OptionTypes.DURATION;
import static io.github.sparkmixpanel.option.OptionTypes.ID;
import static io.github.sparkmixpanel.option.OptionTypes.TEXT;

import io.github.sparkmixpanel.option.BadValueException;
import io.github.sparkmixpanel.option.BaseUrls;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.option.ProxyServer;
import io.github.sparkmixpanel.option.Region;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;

/** The options of every resource. */
public final class ConnectionOptions {
  /** Anything else could not travel in a header unchanged. */
  private static final OptionType<String> TOKEN =
      new OptionType<>(
          "printable ASCII without spaces",
          text ->
              Optional.of(OptionTypes.NAME.parse(text))
                  .filter(token -> token.matches("\\p{Graph}+")));

  public static final Option<String> USERNAME =
      Option.of("username", TEXT, "The service account's username.");

  public static final Option<String> SECRET =
      Option.of("secret", TEXT, "The service account's secret.").secret();

  public static final Option<String> OAUTH_TOKEN =
      Option.of("oauth_token", TOKEN, "A bearer token.").secret();

  public static final Option<String> API_SECRET =
      Option.of("api_secret", TEXT, "A project secret. Mixpanel retires these on 3 March 2027.")
          .secret();

  public static final Option<Long> PROJECT_ID =
      Option.of("project_id", ID, "The project to read or write.").alsoCalled("project");

  public static final Option<Region> REGION =
      Option.of("region", OptionTypes.choice(Region.class), "Where the project's data resides.")
          .byDefault("us");

  public static final Option<Region> REGION_OF_PUSH =
      Option.of(
          REGION.name(),
          REGION.type(),
          "Where the project's data resides, if not in the account's region.");

  public static final Option<Long> WORKSPACE_ID =
      Option.of("workspace_id", ID, "A data view. Mixpanel's event export ignores data views.")
          .alsoCalled("workspace");

  public static final Option<String> ACCOUNT =
      Option.of("account", TEXT, "A saved account of `config.toml`, with its default project.");

  public static final Option<String> TARGET =
      Option.of("target", TEXT, "A saved target: an account, a project and a workspace.");

  public static final Option<URI> BASE_URL =
      Option.of(
          "base_url",
          new OptionType<>("an https:// address, or http:// on loopback", BaseUrls::parse),
          "One address in place of all of Mixpanel's: a gateway or the sandbox.");

  public static final Option<URI> APP_BASE_URL =
      Option.of(
          "app_base_url",
          BASE_URL.type(),
          "An address for the app API (`/api/app`) alone. There it wins over `base_url`.");

  public static final Option<ProxyServer> PROXY =
      Option.of(
              "proxy",
              new OptionType<>(
                  "http://host:port, http://user:password@host:port (percent-encoded) or none",
                  ProxyServer::parse),
              "The [proxy](../guide/proxies.md) for every request. By default that of `HTTPS_PROXY` and"
                  + " `NO_PROXY`, then the JVM's.")
          // Spark masks an option in its own plans only if the name has a word such as "url".
          .alsoCalled("proxy_url")
          .secret();

  public static final Option<Integer> MAX_RETRIES =
      Option.of(
              "max_retries",
              OptionTypes.integer(0, 100),
              "Retries of one request after a broken transfer or a server error.")
          .byDefault("5");

  public static final Option<Duration> READ_TIMEOUT =
      Option.of(
              "read_timeout",
              DURATION.map(ConnectionOptions::requirePositive),
              "How long Mixpanel may be silent before the request is retried.")
          .byDefault("10m");

  public static final Option<Duration> MAX_RATE_LIMIT_WAIT =
      Option.of(
              "max_rate_limit_wait",
              DURATION,
              "How long one request may wait, in all, for the rate limit.")
          .byDefault("75m");

  public static final OptionGroup GROUP =
      OptionGroup.of(
          "Connection",
          USERNAME,
          SECRET,
          OAUTH_TOKEN,
          API_SECRET,
          PROJECT_ID,
          REGION,
          WORKSPACE_ID,
          ACCOUNT,
          TARGET,
          BASE_URL,
          APP_BASE_URL,
          PROXY,
          MAX_RETRIES,
          READ_TIMEOUT,
          MAX_RATE_LIMIT_WAIT);

  private ConnectionOptions() {}

  private static Duration requirePositive(Duration duration) {
    if (duration.isZero()) {
      throw new BadValueException("use a duration above zero, such as 10m");
    }
    return duration;
  }
}
