package io.github.sparkmixpanel.spark.read.files;

import com.github.luben.zstd.ZstdInputStream;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.support.io.BulkInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;

/** Unpacks zstd, and fails on a stream that is cut off. */
final class Unzstd extends BulkInputStream {
  private final String name;
  private final InputStream text;

  Unzstd(String name, InputStream packed) throws IOException {
    this(name, new ZstdInputStream(lastByteAlone(packed)));
  }

  private Unzstd(String name, ZstdInputStream text) {
    super(text);
    this.name = name;
    this.text = text;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    try {
      return text.read(target, offset, length);
    } catch (IOException e) {
      if (String.valueOf(e.getMessage()).contains("too much memory")) {
        throw new DataException(
            "The file %s has a zstd window longer than 128 MB. Unpack it with zstd -d --long=31, or pack it again without --long."
                .formatted(name));
      }
      throw e;
    }
  }

  /**
   * ZstdInputStream takes the end of its input for clean if a frame ended in the latest read, even
   * though a cut frame followed in the same read. A read of one byte cannot hold both.
   */
  private static InputStream lastByteAlone(InputStream in) {
    PushbackInputStream source = new PushbackInputStream(in);
    return new BulkInputStream(source) {
      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        int count = source.read(target, offset, length);
        if (count > 1) {
          count--;
          source.unread(target[offset + count]);
        }
        return count;
      }
    };
  }
}
