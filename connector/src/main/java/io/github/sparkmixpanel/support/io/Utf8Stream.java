package io.github.sparkmixpanel.support.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.Optional;

/** Text as UTF-8 without a byte-order mark, whichever Unicode encoding it was saved in. */
public final class Utf8Stream extends BulkInputStream {
  private final Reader reader;
  private final char[] chars = new char[16 << 10];
  private ByteBuffer encoded = ByteBuffer.allocate(0);

  private Utf8Stream(Reader reader) {
    super(reader);
    this.reader = reader;
  }

  /** The text must start with a byte-order mark or an ASCII character, as JSON and TOML do. */
  public static InputStream of(InputStream in) throws IOException {
    PushbackInputStream stream = new PushbackInputStream(in, 4);
    byte[] head = stream.readNBytes(4);
    String hex = HexFormat.of().formatHex(head);
    int markLength = hex.startsWith("efbbbf") ? 3 : 0;
    stream.unread(head, markLength, head.length - markLength);
    return wideEncoding(hex)
        .<InputStream>map(
            name ->
                new Utf8Stream(new InputStreamReader(stream, Charset.forName(name).newDecoder())))
        .orElse(stream);
  }

  private static Optional<String> wideEncoding(String head) {
    if (head.matches("fffe0000|0000feff|000000..")) {
      return Optional.of("UTF-32");
    }
    if (head.matches("..000000")) {
      return Optional.of("UTF-32LE");
    }
    if (head.matches("(fffe|feff|00..).*")) {
      return Optional.of("UTF-16");
    }
    return head.matches("..00.*") ? Optional.of("UTF-16LE") : Optional.empty();
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    if (!encoded.hasRemaining() && !encodeMore()) {
      return -1;
    }
    int count = Math.min(length, encoded.remaining());
    encoded.get(target, offset, count);
    return count;
  }

  private boolean encodeMore() throws IOException {
    try {
      int count = reader.read(chars, 0, chars.length - 1);
      if (count < 0) {
        return false;
      }
      // The halves of a surrogate pair must be encoded together.
      if (Character.isHighSurrogate(chars[count - 1])) {
        count += Math.max(reader.read(chars, count, 1), 0);
      }
      encoded = UTF_8.encode(CharBuffer.wrap(chars, 0, count));
      return true;
    } catch (CharacterCodingException e) {
      throw new IOException("it is not valid UTF-16 or UTF-32", e);
    }
  }
}
