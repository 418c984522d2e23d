package io.github.sparkmixpanel.option;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Accepts only addresses to which credentials can be sent safely. */
public final class BaseUrls {
  private static final Pattern LOOPBACK =
      Pattern.compile("localhost|127(\\.(25[0-5]|2[0-4]\\d|1?\\d?\\d)){3}|\\[::1]");

  private BaseUrls() {}

  public static boolean isLoopback(URI url) {
    return LOOPBACK.matcher(url.getHost().toLowerCase(Locale.ROOT)).matches();
  }

  public static Optional<URI> parse(String text) {
    URI url;
    try {
      url = new URI(text.replaceAll("/+$", ""));
    } catch (URISyntaxException invalid) {
      return Optional.empty();
    }
    if (url.getHost() == null || url.getPort() == 0 || url.getPort() > 65_535) {
      return Optional.empty();
    }
    if (url.getUserInfo() != null || url.getQuery() != null || url.getFragment() != null) {
      throw new BadValueException("leave out the user, the query and the fragment");
    }
    boolean safe =
        "https".equalsIgnoreCase(url.getScheme())
            || (isLoopback(url) && "http".equalsIgnoreCase(url.getScheme()));
    return safe ? Optional.of(url) : Optional.empty();
  }
}
