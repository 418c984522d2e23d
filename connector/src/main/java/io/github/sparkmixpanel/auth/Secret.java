package io.github.sparkmixpanel.auth;

import java.io.Serializable;

/** A value that never prints itself. */
public record Secret(String reveal) implements Serializable {
  @Override
  public String toString() {
    return "(hidden)";
  }
}
