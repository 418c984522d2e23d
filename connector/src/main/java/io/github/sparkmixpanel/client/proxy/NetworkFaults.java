package io.github.sparkmixpanel.client.proxy;

import io.github.sparkmixpanel.error.ConfigException;
import java.io.IOException;
import java.net.ConnectException;
import java.security.InvalidAlgorithmParameterException;
import java.security.cert.CertificateException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLPeerUnverifiedException;
import okhttp3.Interceptor;
import okhttp3.Response;

/** Watches one call for the faults of a proxy or a certificate, which no retry can cure. */
public final class NetworkFaults {
  public static final String UNREADABLE_TRUST_STORE =
      "Java can read no certificate from its trust store. Check javax.net.ssl.trustStore and"
          + " javax.net.ssl.trustStorePassword: see \"Trust stores\" in docs/guide/proxies.md.";

  /** OkHttp gives this status only in its message. A 408 or a 429 may be temporary. */
  private static final Pattern TUNNEL_REFUSED =
      Pattern.compile("for CONNECT: (?!408|429)(4\\d\\d)");

  private final ProxyRoute route;
  private final String purpose;
  private boolean connected;

  public NetworkFaults(ProxyRoute route, String purpose) {
    this.route = route;
    this.purpose = purpose;
  }

  public Response markConnected(Interceptor.Chain chain) throws IOException {
    connected = true;
    return chain.proceed(chain.request());
  }

  /** Throws a lasting fault as a {@link ConfigException}, and names the proxy in any other. */
  public Response explain(Interceptor.Chain chain) throws IOException {
    try {
      return chain.proceed(chain.request());
    } catch (IOException failure) {
      String host = chain.request().url().host();
      Optional<String> lasting =
          withRelated(failure).stream().flatMap(fault -> advice(fault, host).stream()).findFirst();
      if (lasting.isPresent()) {
        throw new ConfigException(purpose + " failed. " + lasting.get(), failure);
      }
      if (connected || route.proxy().isNone()) {
        throw failure;
      }
      throw new ConnectException(
          "cannot connect through %s: %s".formatted(route, route.scrub(failure.toString())));
    }
  }

  private Optional<String> advice(Throwable fault, String host) {
    if (fault instanceof ProxyLogin.RefusedException) {
      return Optional.of(loginAdvice());
    }
    if (fault instanceof CertificateException || fault instanceof SSLPeerUnverifiedException) {
      return Optional.of(
          ("Java does not trust the certificate shown for %s. If your network inspects TLS, add its"
                  + " authority on the driver and the executors: see \"Trust stores\" in"
                  + " docs/guide/proxies.md. Otherwise check base_url and this machine's clock.")
              .formatted(host));
    }
    if (fault instanceof InvalidAlgorithmParameterException
        && fault.toString().contains("trustAnchors")) {
      return Optional.of(UNREADABLE_TRUST_STORE);
    }
    Matcher tunnel = TUNNEL_REFUSED.matcher(fault.toString());
    return tunnel.find()
        ? Optional.of(
            "A tunnel to %s was refused (HTTP %s) by %s. Have the host allowed: see docs/guide/proxies.md."
                .formatted(host, tunnel.group(1), route))
        : Optional.empty();
  }

  private String loginAdvice() {
    String proxy = route.proxy().isNone() ? "a proxy on the way" : route.toString();
    String problem =
        route.proxy().hasLogin()
            ? "The user and password were refused (HTTP 407) by " + proxy
            : "A login is required (HTTP 407) by " + proxy;
    return problem
        + ". Set the option 'proxy' or HTTPS_PROXY to http://user:password@host:port, with the"
        + " user and password percent-encoded. Only Basic authentication is supported: see"
        + " docs/guide/proxies.md.";
  }

  /** OkHttp tries each address of a host, and reports all but the first failure as suppressed. */
  private static List<Throwable> withRelated(Throwable failure) {
    List<Throwable> all = new ArrayList<>(List.of(failure));
    for (int i = 0; i < all.size(); i++) {
      List<Throwable> related = new ArrayList<>();
      Collections.addAll(related, all.get(i).getSuppressed());
      Optional.ofNullable(all.get(i).getCause()).ifPresent(related::add);
      related.removeAll(all);
      all.addAll(related);
    }
    return all;
  }
}
