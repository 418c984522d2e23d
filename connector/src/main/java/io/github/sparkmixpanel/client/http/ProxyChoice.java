package io.github.sparkmixpanel.client.http;

import static io.github.sparkmixpanel.option.declared.ConnectionOptions.PROXY;
import static java.util.stream.Collectors.toUnmodifiableMap;

import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.client.proxy.NoProxyList;
import io.github.sparkmixpanel.client.proxy.ProxyRoute;
import io.github.sparkmixpanel.option.BaseUrls;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Region;
import java.net.URI;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses each host's proxy on the driver: by the option, else by {@code HTTPS_PROXY} and {@code
 * NO_PROXY}, else by the JVM's settings. It looks up no name.
 */
public record ProxyChoice(Options options, Environment environment) {
  /** For a login, which takes no options. */
  public static ProxyChoice of(Environment environment) {
    return new ProxyChoice(Options.NONE, environment);
  }

  public Map<ApiFamily, ProxyRoute> routes(Region region, Endpoints endpoints) {
    return Stream.of(ApiFamily.values())
        .collect(
            toUnmodifiableMap(
                family -> family, family -> route(family, region, endpoints.baseUrlOf(family))));
  }

  public ProxyRoute route(ApiFamily family, Region region, @Nullable URI baseUrl) {
    URI target = URI.create(family.url(region, baseUrl));
    if (options.has(PROXY)) {
      return new ProxyRoute(options.get(PROXY), "the option 'proxy'");
    }
    if (BaseUrls.isLoopback(target)) {
      return ProxyRoute.DIRECT;
    }
    return spellingOf("HTTPS_PROXY")
        .map(variable -> isExempt(target) ? ProxyRoute.DIRECT : routeIn(variable))
        .orElseGet(() -> ProxyRoute.ofJvm(target));
  }

  private ProxyRoute routeIn(String variable) {
    String text = environment.get(variable).orElseThrow();
    return new ProxyRoute(PROXY.parse(text, "The variable " + variable), variable);
  }

  private boolean isExempt(URI target) {
    return spellingOf("NO_PROXY")
        .flatMap(environment::get)
        .filter(list -> new NoProxyList(list).covers(target))
        .isPresent();
  }

  /** Returns the spelling that is set. Lower case wins, as it does in curl and Python. */
  private Optional<String> spellingOf(String variable) {
    return Stream.of(variable.toLowerCase(Locale.ROOT), variable)
        .filter(name -> environment.get(name).isPresent())
        .findFirst();
  }
}
