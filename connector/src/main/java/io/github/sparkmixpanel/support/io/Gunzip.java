package io.github.sparkmixpanel.support.io;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/**
 * Inflates a gzip stream of any number of members, and fails unless it ends exactly after one.
 *
 * <p>The JDK's {@code GZIPInputStream} reports a normal end when the next member is late, cut or
 * garbage, which would lose rows silently. Okio's reads one member only.
 */
public final class Gunzip extends BulkInputStream {
  private static final int MAGIC = 0x8B1F;
  private static final int HAS_HEADER_CRC = 2;
  private static final int HAS_EXTRA = 4;
  private static final int HAS_NAME = 8;
  private static final int HAS_COMMENT = 16;

  private final InputStream in;
  private final ByteBuffer input = ByteBuffer.allocate(64 << 10).limit(0);
  private final Inflater inflater = new Inflater(true);
  private final CRC32 checksum = new CRC32();
  private boolean inMember;

  public Gunzip(InputStream in) {
    super(in);
    this.in = in;
  }

  /** Inflates the stream if it starts as gzip does, which JSON never can. */
  public static InputStream ifCompressed(InputStream in) throws IOException {
    PushbackInputStream stream = new PushbackInputStream(in);
    int first = stream.read();
    if (first >= 0) {
      stream.unread(first);
    }
    return startsGzip(first) ? new Gunzip(stream) : stream;
  }

  public static boolean startsGzip(int firstByte) {
    return firstByte == (MAGIC & 0xFF);
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    int count = 0;
    while (count == 0 && length > 0) {
      if (inMember && inflater.finished()) {
        endMember();
      } else if (inMember) {
        count = inflate(target, offset, length);
      } else if (hasInput() && !skipsPadding()) {
        beginMember();
      } else {
        return -1;
      }
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    inflater.end();
    super.close();
  }

  private int inflate(byte[] target, int offset, int length) throws IOException {
    long before = inflater.getBytesWritten();
    try {
      int count = inflater.inflate(target, offset, length);
      if (count == 0 && !inflater.finished()) {
        requireInput();
      }
      checksum.update(target, offset, count);
      return count;
    } catch (DataFormatException e) {
      // Hand over what came before the fault, so that the output never depends on buffer sizes.
      int good = (int) (inflater.getBytesWritten() - before);
      if (good > 0) {
        return good;
      }
      throw new IOException("the gzip stream is corrupt", e);
    }
  }

  /** Some tools fill the last block with zeros. Zeros before more data may be a hole. */
  private boolean skipsPadding() throws IOException {
    if (input.get(input.position()) != 0 || !inflater.finished()) {
      return false;
    }
    while (hasInput()) {
      if (input.get() != 0) {
        throw new IOException("the gzip stream holds other data");
      }
    }
    return true;
  }

  private void beginMember() throws IOException {
    if (readNumber(2) != MAGIC || readNumber(1) != Deflater.DEFLATED) {
      throw new IOException("the gzip stream holds other data");
    }
    long flags = readNumber(1);
    discard(6);
    discard((flags & HAS_EXTRA) == 0 ? 0 : readNumber(2));
    discardText((flags & HAS_NAME) != 0);
    discardText((flags & HAS_COMMENT) != 0);
    discard((flags & HAS_HEADER_CRC) == 0 ? 0 : 2);
    inflater.reset();
    inflater.setInput(input);
    checksum.reset();
    inMember = true;
  }

  private void endMember() throws IOException {
    if (readNumber(4) != checksum.getValue()
        || readNumber(4) != (inflater.getBytesWritten() & 0xFFFFFFFFL)) {
      throw new IOException("the gzip stream fails its checksum");
    }
    inMember = false;
  }

  private long readNumber(int bytes) throws IOException {
    long number = 0;
    for (int i = 0; i < bytes; i++) {
      requireInput();
      number |= (input.get() & 0xFFL) << (Byte.SIZE * i);
    }
    return number;
  }

  private void discard(long bytes) throws IOException {
    for (long i = 0; i < bytes; i++) {
      readNumber(1);
    }
  }

  private void discardText(boolean present) throws IOException {
    boolean more = present;
    while (more) {
      more = readNumber(1) != 0;
    }
  }

  private void requireInput() throws IOException {
    if (!hasInput()) {
      throw new EOFException("the gzip stream lacks its end");
    }
  }

  @SuppressWarnings("ByteBufferBackingArray") // Allocated here, so the array starts at 0.
  private boolean hasInput() throws IOException {
    if (!input.hasRemaining()) {
      int count = in.read(input.array());
      input.position(0).limit(Math.max(count, 0));
    }
    return input.hasRemaining();
  }
}
