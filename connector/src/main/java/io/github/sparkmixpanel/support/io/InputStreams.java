package io.github.sparkmixpanel.support.io;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;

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

  /** Returns a stream that ends after so many bytes. */
  public static InputStream firstBytes(InputStream in, long count) {
    return new BulkInputStream(in) {
      private long left = count;

      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        int read = left == 0 ? -1 : in.read(target, offset, (int) Math.min(length, left));
        left -= Math.max(read, 0);
        return read;
      }
    };
  }
}
