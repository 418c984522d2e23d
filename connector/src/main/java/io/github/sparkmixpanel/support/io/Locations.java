package io.github.sparkmixpanel.support.io;

import java.net.URI;

/** Names a file or a folder in a message or a plan. */
public final class Locations {
  private Locations() {}

  /** Keeps all but a password, and the scheme of a local file. */
  public static String describe(URI location) {
    String scheme = location.getScheme();
    String authority = location.getAuthority();
    if (authority != null) {
      return scheme + "://" + authority.replaceFirst(":.*@", "@") + location.getPath();
    }
    return (scheme == null || scheme.equals("file") ? "" : scheme + ":") + location.getPath();
  }
}
