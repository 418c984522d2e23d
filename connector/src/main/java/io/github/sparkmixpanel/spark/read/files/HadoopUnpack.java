package io.github.sparkmixpanel.spark.read.files;

import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.support.io.BulkInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.compress.BlockDecompressorStream;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.DefaultCodec;
import org.apache.hadoop.io.compress.Lz4Codec;
import org.apache.hadoop.io.compress.SnappyCodec;
import org.apache.hadoop.util.ReflectionUtils;

/**
 * Unpacks what Spark writes as snappy, lz4 or deflate. Hadoop ends the first two quietly at a block
 * that is cut off, so this checks that the last read left nothing over.
 */
final class HadoopUnpack extends BulkInputStream {
  private final Packed packed;
  private final InputStream text;

  HadoopUnpack(Class<? extends CompressionCodec> codec, InputStream in) throws IOException {
    super(in);
    packed = new Packed(in);
    text = ReflectionUtils.newInstance(codec, new Configuration(false)).createInputStream(packed);
  }

  /** These have no mark of their own, so the name tells, if the first bytes allow it. */
  static Optional<Class<? extends CompressionCodec>> codecFor(String name, String magic) {
    boolean startsWithLength = magic.matches("0[0-3].*");
    return switch (name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT)) {
      case "snappy" -> startsWithLength ? Optional.of(SnappyCodec.class) : Optional.empty();
      case "lz4" -> startsWithLength ? Optional.of(Lz4Codec.class) : Optional.empty();
      case "deflate" -> magic.startsWith("78") ? Optional.of(DefaultCodec.class) : Optional.empty();
      default -> Optional.empty();
    };
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    int count;
    packed.latest.reset();
    try {
      count = text.read(target, offset, length);
    } catch (MixpanelException ofStorage) {
      throw ofStorage;
    } catch (RuntimeException e) {
      throw new IOException("its packed data is corrupt", e);
    }
    if (count < 0 && !(isCleanEnd(packed.latest.toByteArray()) && packed.read() < 0)) {
      throw new EOFException("its last block is cut off or corrupt");
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }

  /** A whole file ends after a block, or with one of length 0. */
  private boolean isCleanEnd(byte[] lastRead) {
    return !(text instanceof BlockDecompressorStream)
        || lastRead.length == 0
        || Arrays.equals(lastRead, new byte[Integer.BYTES]);
  }

  /** Keeps the first bytes of what the codec has taken for its latest read. */
  private static final class Packed extends BulkInputStream {
    private final InputStream in;
    private final ByteArrayOutputStream latest = new ByteArrayOutputStream();

    Packed(InputStream in) {
      super(in);
      this.in = in;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      int count = in.read(target, offset, length);
      latest.write(target, offset, Math.min(Math.max(count, 0), Integer.BYTES));
      return count;
    }
  }
}
