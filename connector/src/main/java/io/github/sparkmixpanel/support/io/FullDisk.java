package io.github.sparkmixpanel.support.io;

import io.github.sparkmixpanel.error.StorageException;
import io.github.sparkmixpanel.support.Causes;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Recognises a full disk. Java and DuckDB only pass on the system's words for it. */
public final class FullDisk {
  private static final Pattern WORDS =
      Pattern.compile("No space left on device|Disk quota exceeded|not enough space on the disk");

  /** What failed writers give back when they delete their files. */
  private static final long LITTLE_SPACE = 256 << 20;

  private FullDisk() {}

  public static boolean isCauseOf(Throwable failure) {
    return Causes.of(failure).stream()
        .flatMap(cause -> Stream.concat(Stream.of(cause), Stream.of(cause.getSuppressed())))
        .filter(cause -> cause instanceof IOException || cause instanceof SQLException)
        .anyMatch(cause -> WORDS.matcher(String.valueOf(cause.getMessage())).find());
  }

  /** Returns whether a folder is on a disk that may be the full one. */
  public static boolean holds(Path folder) {
    return folder.toFile().getUsableSpace() < LITTLE_SPACE;
  }

  /** For the folder of a DuckDB file, where rows are also staged. */
  public static StorageException failure(Path folder, Throwable cause) {
    return new StorageException(
        "The disk that holds %s is full. Free some space there, or give a path on a larger disk."
            .formatted(folder),
        cause);
  }
}
