package io.github.sparkmixpanel.error;

import org.jspecify.annotations.Nullable;

/** The root of every failure that the connector reports. */
public abstract class MixpanelException extends RuntimeException {
  private static final long serialVersionUID = 1;

  MixpanelException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
