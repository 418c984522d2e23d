package io.github.sparkmixpanel.client.ingest;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;

/** Joins records into the body of a request. */
final class Bodies {
  private static final int BUFFER_BYTES = 64 << 10;

  private Bodies() {}

  static ByteBuffer gzippedLines(List<byte[]> lines) {
    ByteArrayOutputStream body = new ByteArrayOutputStream(BUFFER_BYTES);
    try (OutputStream out = new BufferedOutputStream(new FastGzip(body), BUFFER_BYTES)) {
      for (byte[] line : lines) {
        out.write(line);
        out.write('\n');
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return ByteBuffer.wrap(body.toByteArray());
  }

  /** Takes at least one item. */
  static ByteBuffer array(List<byte[]> items) {
    ByteBuffer body = ByteBuffer.allocate(sizeOf(items) + 1);
    items.forEach(item -> body.put((byte) (body.position() == 0 ? '[' : ',')).put(item));
    return body.put((byte) ']').flip();
  }

  /** Counts a separator for each. */
  static int sizeOf(List<byte[]> records) {
    return records.stream().mapToInt(record -> record.length + 1).sum();
  }

  /** Mixpanel's limits count the bytes before compression, so a better one would gain little. */
  private static final class FastGzip extends GZIPOutputStream {
    FastGzip(OutputStream out) throws IOException {
      super(out, BUFFER_BYTES);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
