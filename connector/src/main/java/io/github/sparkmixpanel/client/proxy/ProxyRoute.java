package io.github.sparkmixpanel.client.proxy;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.option.ProxyServer;
import java.io.Serializable;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.URI;
import java.util.List;
import okhttp3.Credentials;

/**
 * The way to one host: through a proxy, or direct.
 *
 * @param source the setting that chose it, for error messages
 */
public record ProxyRoute(ProxyServer proxy, String source) implements Serializable {
  public static final ProxyRoute DIRECT = new ProxyRoute(ProxyServer.NONE, "no setting");

  private static final String JVM = "the JVM's settings";

  /** Returns what this JVM's settings, such as {@code https.proxyHost}, say of an address. */
  public static ProxyRoute ofJvm(URI target) {
    ProxySelector selector = ProxySelector.getDefault();
    List<Proxy> proxies = selector == null ? List.of() : selector.select(target);
    if (proxies.isEmpty() || !(proxies.get(0).address() instanceof InetSocketAddress address)) {
      return new ProxyRoute(ProxyServer.NONE, JVM);
    }
    return new ProxyRoute(
        new ProxyServer(
            proxies.get(0).type(),
            address.getHostString(),
            address.getPort(),
            System.getProperty("https.proxyUser", ""),
            System.getProperty("https.proxyPassword", "")),
        JVM);
  }

  /** A proxy in an executor's own JVM settings wins over the driver's JVM settings. */
  public ProxyRoute inThisJvm(URI target) {
    ProxyRoute own = source.equals(JVM) ? ofJvm(target) : this;
    return own.proxy.isNone() ? this : own;
  }

  public Proxy toProxy() {
    return proxy.isNone()
        ? Proxy.NO_PROXY
        : new Proxy(proxy.type(), InetSocketAddress.createUnresolved(proxy.host(), proxy.port()));
  }

  /** Returns the value of the {@code Proxy-Authorization} header. */
  String authorization() {
    return Credentials.basic(proxy.user(), proxy.password(), UTF_8);
  }

  /** Removes the login from text, since a proxy's error page may quote the request. */
  public String scrub(String text) {
    if (!proxy.hasLogin()) {
      return text;
    }
    String clean = text.replace(authorization().substring("Basic ".length()), "(hidden)");
    return proxy.password().isEmpty() ? clean : clean.replace(proxy.password(), "(hidden)");
  }

  @Override
  public String toString() {
    return proxy.isNone() ? "no proxy" : "the proxy %s (from %s)".formatted(proxy, source);
  }
}
