package io.github.sparkmixpanel.spark.read.files;

import java.io.Serializable;
import java.util.List;
import java.util.stream.LongStream;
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
}
