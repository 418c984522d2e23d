package io.github.sparkmixpanel.spark.read.files;

import io.github.sparkmixpanel.client.files.FileContent;
import io.github.sparkmixpanel.error.TransferException;
import io.github.sparkmixpanel.support.json.LineFramer;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;

/**
 * A file, or the records of it that begin in a range of its bytes. If the file cannot be read from
 * the middle, its first split has them all.
 */
public record FileSplit(
    ListedFile file, long start, long end, Broadcast<SerializableConfiguration> hadoop)
    implements Serializable {
  static final long END_OF_FILE = Long.MAX_VALUE;

  /** The bytes to read: from the start of one record to the start of another, or to the end. */
  record Range(long start, long end) {}

  public String label() {
    return file.name() + (start == 0 ? "" : " from byte " + start);
  }

  long bytes() {
    return Math.min(end, file.bytes()) - start;
  }

  FileSplit whole() {
    return new FileSplit(file, 0, END_OF_FILE, hadoop);
  }

  List<FileSplit> splitEvery(long bytes) {
    return LongStream.iterate(0, from -> from == 0 || from < file.bytes(), from -> from + bytes)
        .mapToObj(
            from ->
                new FileSplit(
                    file, from, from + bytes < file.bytes() ? from + bytes : END_OF_FILE, hadoop))
        .toList();
  }

  FSDataInputStream open() {
    Path path = new Path(file.uri());
    try {
      return path.getFileSystem(hadoop.value().value()).open(path);
    } catch (IOException e) {
      throw new TransferException(
          "Cannot open the file %s (%s). Every executor must be able to read it."
              .formatted(file.name(), e.getMessage()),
          e);
    }
  }

  /** Two neighbours search from the same byte for the record between them, so they agree on it. */
  Optional<Range> range(FSDataInputStream in) throws IOException {
    if ((start == 0 && end == END_OF_FILE) || !FileContent.isSplittable(in)) {
      return start == 0 ? Optional.of(new Range(0, END_OF_FILE)) : Optional.empty();
    }
    long first = start == 0 ? 0 : firstRecord(in, start, end);
    return first == END_OF_FILE
        ? Optional.empty()
        : Optional.of(
            new Range(first, end == END_OF_FILE ? end : firstRecord(in, end, END_OF_FILE)));
  }

  private static long firstRecord(FSDataInputStream in, long from, long before) throws IOException {
    in.seek(from - 1);
    OptionalLong distance = LineFramer.findRecordStart(in, before - from);
    return distance.isPresent() ? from - 1 + distance.getAsLong() : END_OF_FILE;
  }
}
