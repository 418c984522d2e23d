package io.github.sparkmixpanel.it;

import io.github.sparkmixpanel.sandbox.Reply;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

/** One gzip stream of a block repeated many times, for the price of compressing it once. */
record RepeatedGzip(byte[] block, long repeats) implements Reply.Body {
  private static final byte[] HEADER = {0x1f, (byte) 0x8b, Deflater.DEFLATED, 0, 0, 0, 0, 0, 0, 0};
  private static final byte[] EMPTY_FINAL_BLOCK = {3, 0};

  @Override
  public void writeTo(OutputStream out) throws IOException {
    byte[] deflated = deflateWithoutEnding();
    CRC32 checksum = new CRC32();
    out.write(HEADER);
    for (long i = 0; i < repeats; i++) {
      out.write(deflated);
      checksum.update(block);
    }
    out.write(EMPTY_FINAL_BLOCK);
    // The format keeps only the low 32 bits of the length.
    out.write(
        ByteBuffer.allocate(8)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt((int) checksum.getValue())
            .putInt((int) (repeats * block.length))
            .array());
  }

  /** A flush ends on a byte boundary, so copies of the result can follow one another. */
  private byte[] deflateWithoutEnding() throws IOException {
    Deflater deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, true);
    ByteArrayOutputStream deflated = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(deflated, deflater, true)) {
      out.write(block);
      out.flush();
      return deflated.toByteArray();
    } finally {
      deflater.end();
    }
  }
}
