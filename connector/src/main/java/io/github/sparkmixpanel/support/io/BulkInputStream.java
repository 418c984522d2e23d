package io.github.sparkmixpanel.support.io;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;

/** A stream that is only ever read in bulk, and closes the stream beneath it. */
public abstract class BulkInputStream extends InputStream {
  private final Closeable source;

  protected BulkInputStream(Closeable source) {
    this.source = source;
  }

  @Override
  public abstract int read(byte[] target, int offset, int length) throws IOException;

  @Override
  public final int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
