package io.github.sparkmixpanel.support.json;

import java.io.IOException;
import java.io.InputStream;

/** The unread part of a stream, in a buffer that grows to fit one record. */
final class ByteWindow {
  private static final int INITIAL_BYTES = 128 << 10;

  private final InputStream in;

  // Framers scan these directly: they are the hottest loops of a read.
  byte[] bytes = new byte[INITIAL_BYTES];
  int start;
  int end;

  /** How often the bytes have changed. */
  long fills;

  ByteWindow(InputStream in) {
    this.in = in;
  }

  int size() {
    return end - start;
  }

  /** Reads more behind the unread bytes, which may move. Returns false at the end of the stream. */
  boolean extend() throws IOException, MalformedJsonException {
    if (size() > Json.MAX_RECORD_BYTES) {
      throw MalformedJsonException.whole(
          "it is longer than the limit of " + (Json.MAX_RECORD_BYTES >> 20) + " MB");
    }
    fills++;
    if (end == bytes.length) {
      makeRoom();
    }
    int count = in.read(bytes, end, bytes.length - end);
    end += Math.max(count, 0);
    return count >= 0;
  }

  /** Returns whether there is a byte so far behind the start, and reads on until there is. */
  boolean has(int offset) throws IOException, MalformedJsonException {
    while (offset >= size()) {
      if (!extend()) {
        return false;
      }
    }
    return true;
  }

  /** Consumes and returns the next bytes. */
  JsonSlice take(int length) {
    start += length;
    return new JsonSlice(bytes, start - length, start);
  }

  static boolean isSpace(byte b) {
    return b == ' ' || b == '\n' || b == '\r' || b == '\t';
  }

  private void makeRoom() {
    int size = size();
    byte[] target =
        size > bytes.length / 2 && bytes.length <= Json.MAX_RECORD_BYTES
            ? new byte[(int) Math.min(4L * bytes.length, Json.MAX_RECORD_BYTES + 1L)]
            : bytes;
    System.arraycopy(bytes, start, target, 0, size);
    bytes = target;
    start = 0;
    end = size;
  }
}
