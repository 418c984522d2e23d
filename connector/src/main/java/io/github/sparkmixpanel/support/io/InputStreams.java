package io.github.sparkmixpanel.support.io;

import java.io.Closeable;
import java.io.IOException;

/** Helps with streams that are only read. */
public final class InputStreams {
  private InputStreams() {}

  public static void closeInput(Closeable in) {
    try {
      in.close();
    } catch (IOException ignored) {
      // Everything wanted from it has been read, or has already failed with a better message.
    }
  }
}
