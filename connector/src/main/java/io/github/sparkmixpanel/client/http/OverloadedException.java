package io.github.sparkmixpanel.client.http;

import java.io.IOException;

/** Mixpanel answered 502 or 503. */
final class OverloadedException extends IOException {
  private static final long serialVersionUID = 1;

  OverloadedException(String message) {
    super(message);
  }
}
