package io.github.sparkmixpanel.support.io;

import java.net.URI;

/** Names a file or a folder in a message or a plan. */
public final class Locations {
  private Locations() {}

  /** Keeps the bucket or host, but not the user, where some file systems take a password. */
  public static String describe(URI location) {
    String host = location.getHost();
    return (host == null ? "" : location.getScheme() + "://" + host) + location.getPath();
  }
}
