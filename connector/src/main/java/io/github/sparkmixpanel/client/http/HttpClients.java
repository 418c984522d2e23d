package io.github.sparkmixpanel.client.http;

import io.github.sparkmixpanel.client.proxy.NetworkFaults;
import io.github.sparkmixpanel.client.proxy.ProxyLogin;
import io.github.sparkmixpanel.client.proxy.ProxyRoute;
import io.github.sparkmixpanel.error.ConfigException;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import okhttp3.ConnectionPool;
import okhttp3.OkHttpClient;
import okhttp3.Request;

/** Sets up OkHttp for every request that the connector sends. */
final class HttpClients {
  /** OkHttp reads the trust store once, but a notebook may name one after its first request. */
  private static final Map<List<String>, OkHttpClient> BY_TRUST_STORE = new ConcurrentHashMap<>();

  private HttpClients() {}

  /**
   * Starts a client for one call.
   *
   * @param purpose the start of each error message
   */
  static OkHttpClient.Builder forCall(Request request, ProxyRoute ofDriver, String purpose) {
    ProxyRoute route = ofDriver.inThisJvm(request.url().uri());
    ProxyLogin login = new ProxyLogin(route);
    NetworkFaults faults = new NetworkFaults(route, purpose);
    return BY_TRUST_STORE
        .computeIfAbsent(trustStoreSettings(), settings -> shared())
        .newBuilder()
        .proxy(route.toProxy())
        .proxyAuthenticator(login)
        .addInterceptor(faults::explain)
        .addNetworkInterceptor(faults::markConnected)
        .addNetworkInterceptor(login);
  }

  private static List<String> trustStoreSettings() {
    return Stream.of("trustStore", "trustStoreType", "trustStorePassword")
        .map(name -> System.getProperty("javax.net.ssl." + name, ""))
        .toList();
  }

  private static OkHttpClient shared() {
    try {
      // OkHttp must not send anything by itself: the connector paces and counts every request.
      return new OkHttpClient.Builder()
          .followRedirects(false)
          .retryOnConnectionFailure(false)
          // An idle connection may be dead, which would fail a request that must not be repeated.
          .connectionPool(new ConnectionPool(0, 1, TimeUnit.SECONDS))
          .build();
    } catch (Exception failure) { // Kotlin throws checked exceptions without declaring them.
      if (failure instanceof GeneralSecurityException) {
        throw new ConfigException(NetworkFaults.UNREADABLE_TRUST_STORE, failure);
      }
      throw failure;
    }
  }
}
