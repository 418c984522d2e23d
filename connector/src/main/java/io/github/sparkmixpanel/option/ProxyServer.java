package io.github.sparkmixpanel.option;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.Serializable;
import java.net.Proxy;
import java.net.URLDecoder;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A proxy and its login. It prints as its host and port alone.
 *
 * @param user empty, as is the password, if the proxy needs no login
 */
public record ProxyServer(Proxy.Type type, String host, int port, String user, String password)
    implements Serializable {
  public static final ProxyServer NONE = new ProxyServer(Proxy.Type.DIRECT, "", 0, "", "");

  private static final Pattern OTHER_SCHEME =
      Pattern.compile("(?i)(?!http://)[a-z][a-z\\d+.-]*://");

  /** The login ends at the last {@code @}, so no part of a password is taken for the host. */
  private static final Pattern ADDRESS =
      Pattern.compile(
          "(?i)(?:http://)?+(?:(?<user>[^:]*)(?::(?<password>.*))?@)?"
              + "(?<host>[\\w.-]+|\\[[\\da-f:.]+])(?::(?<port>\\d{1,5}))?/?");

  private static final Pattern STRAY_PERCENT = Pattern.compile("%(?!\\p{XDigit}{2})");

  public static Optional<ProxyServer> parse(String text) {
    if (text.equalsIgnoreCase("none")) {
      return Optional.of(NONE);
    }
    if (OTHER_SCHEME.matcher(text).lookingAt()) {
      throw new BadValueException(
          "start it with http://, which also carries HTTPS traffic, or use none for no proxy");
    }
    Matcher parts = ADDRESS.matcher(text);
    if (!parts.matches()) {
      return Optional.empty();
    }
    int port = Integer.parseInt(requireNonNullElse(parts.group("port"), "80"));
    if (port == 0 || port > 65_535) {
      throw new BadValueException("use a port from 1 to 65535");
    }
    return Optional.of(
        new ProxyServer(
            Proxy.Type.HTTP,
            parts.group("host"),
            port,
            decode(requireNonNullElse(parts.group("user"), "")),
            decode(requireNonNullElse(parts.group("password"), ""))));
  }

  public boolean isNone() {
    return type == Proxy.Type.DIRECT;
  }

  public boolean hasLogin() {
    return !user.isEmpty() || !password.isEmpty();
  }

  @Override
  public String toString() {
    return isNone() ? "none" : host + ":" + port;
  }

  private static String decode(String encoded) {
    if (STRAY_PERCENT.matcher(encoded).find()) {
      throw new BadValueException("percent-encode the user and the password: write % as %25");
    }
    // URLDecoder is made for forms, where a plus stands for a space.
    return URLDecoder.decode(encoded.replace("+", "%2B"), UTF_8);
  }
}
