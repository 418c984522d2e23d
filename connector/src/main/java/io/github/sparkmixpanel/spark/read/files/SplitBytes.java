package io.github.sparkmixpanel.spark.read.files;

import io.github.sparkmixpanel.client.files.FileContent;
import io.github.sparkmixpanel.support.io.BulkInputStream;
import io.github.sparkmixpanel.support.io.InputStreams;
import io.github.sparkmixpanel.support.json.LineFramer;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;

/**
 * The bytes of a split's records. Two neighbours search from the same byte for the record between
 * them, so they agree on it. This never seeks back, as S3A would then fetch 64 KB at a time.
 */
final class SplitBytes extends BulkInputStream {
  private final BufferedInputStream in;
  private final long start;
  private final long end;
  private long position;
  private int previous;
  private boolean isAtBorder;

  private SplitBytes(StoredFile file, FileSplit split) throws IOException {
    super(file);
    in = new BufferedInputStream(file);
    boolean isWhole = split.start() == 0 && split.end() == FileSplit.END_OF_FILE;
    boolean isSplittable = !isWhole && FileContent.isSplittable(peek(FileContent.HEAD_BYTES));
    end = isSplittable ? split.end() : FileSplit.END_OF_FILE;
    if (split.start() > 0) {
      isAtBorder = !isSplittable || !skipToRecord(split.start());
    }
    start = position;
  }

  static SplitBytes open(FileSplit split) throws IOException {
    StoredFile file = StoredFile.open(split.file(), split.hadoop().value().value());
    try {
      return new SplitBytes(file, split);
    } catch (IOException | RuntimeException e) {
      InputStreams.closeInput(file);
      throw e;
    }
  }

  /** Returns where in the file the first record begins. */
  long start() {
    return start;
  }

  /** Returns whether the bytes have ended at another split's record, and not with the file. */
  boolean endedAtBorder() {
    return isAtBorder;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    int count = 0;
    if (position < end && !isAtBorder) {
      count = in.read(target, offset, (int) Math.min(length, end - position));
      if (count > 0) {
        position += count;
        previous = target[offset + count - 1];
      }
      return count;
    }

    while (count < length && !isAtBorder) {
      isAtBorder = isAtRecord();
      if (isAtBorder || !advance()) {
        break;
      }
      target[offset + count++] = (byte) previous;
    }
    return count == 0 && length > 0 ? -1 : count;
  }

  /** Returns whether a record begins at or after this byte, and before the split's end. */
  private boolean skipToRecord(long from) throws IOException {
    position = from - 1;
    in.skipNBytes(position);
    while (advance() && position < end) {
      if (isAtRecord()) {
        return true;
      }
    }
    return false;
  }

  private boolean advance() throws IOException {
    previous = in.read();
    position++;
    return previous >= 0;
  }

  private boolean isAtRecord() throws IOException {
    return (previous == '\n' || previous == '\r')
        && LineFramer.startsRecord(
            new String(peek(LineFramer.RECORD_START_BYTES), StandardCharsets.ISO_8859_1));
  }

  private byte[] peek(int length) throws IOException {
    in.mark(length);
    byte[] ahead = in.readNBytes(length);
    in.reset();
    return ahead;
  }
}
