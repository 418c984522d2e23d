package io.github.sparkmixpanel.client.proxy;

import java.net.URI;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The value of {@code NO_PROXY}. Other programs share it, so an unknown form is passed over. */
public record NoProxyList(String text) {
  private static final Pattern SEPARATOR = Pattern.compile("[,\\s]+");
  private static final Pattern WITH_PORT = Pattern.compile("([^:]+|\\[.+]):(\\d{1,5})");
  private static final String IPV4 = "\\d{1,3}(?:\\.\\d{1,3}){3}";
  private static final Pattern IPV4_RANGE = Pattern.compile("(" + IPV4 + ")/(3[0-2]|[12]?\\d)");

  /** The address must be an HTTPS one. */
  public boolean covers(URI target) {
    String host = bare(target.getHost());
    int port = target.getPort() < 0 ? 443 : target.getPort();
    return SEPARATOR.splitAsStream(text).anyMatch(entry -> covers(entry, host, port));
  }

  private static boolean covers(String entry, String host, int port) {
    Matcher withPort = WITH_PORT.matcher(entry);
    return withPort.matches()
        ? Integer.parseInt(withPort.group(2)) == port && names(bare(withPort.group(1)), host)
        : names(bare(entry), host);
  }

  private static boolean names(String entry, String host) {
    if (entry.equals("*") || entry.equals(host)) {
      return true;
    }
    return host.matches(IPV4) ? isInRange(host, entry) : host.endsWith("." + entry);
  }

  private static boolean isInRange(String address, String entry) {
    Matcher range = IPV4_RANGE.matcher(entry);
    if (!range.matches()) {
      return false;
    }
    int hostBits = 32 - Integer.parseInt(range.group(2));
    return number(address) >> hostBits == number(range.group(1)) >> hostBits;
  }

  private static long number(String address) {
    return Stream.of(address.split("\\.", -1))
        .mapToLong(Long::parseLong)
        .reduce(0, (high, low) -> high * 256 + low);
  }

  /** Drops what does not tell hosts apart: case, brackets, a leading "*." and outer dots. */
  private static String bare(String host) {
    return host.toLowerCase(Locale.ROOT).replaceAll("^\\*?\\.|\\.$|[\\[\\]]", "");
  }
}
