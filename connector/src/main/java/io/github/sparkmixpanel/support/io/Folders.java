package io.github.sparkmixpanel.support.io;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Temporary folders. */
public final class Folders {
  private Folders() {}

  /** Returns the JVM's own folder for temporary files. */
  public static Path temporary() {
    return Path.of(System.getProperty("java.io.tmpdir"));
  }

  public static void deleteQuietly(Path folder) {
    deleteQuietly(folder, entry -> true);
  }

  /** Deletes what it can. Clean-up must not hide the failure that led to it. */
  public static void deleteQuietly(Path folder, Predicate<Path> unwanted) {
    try (Stream<Path> entries = Files.walk(folder)) {
      entries
          .filter(unwanted)
          .sorted(Comparator.reverseOrder())
          .map(Path::toFile)
          .forEach(File::delete);
    } catch (IOException | UncheckedIOException goneOrBusy) {
      // A file that cannot be deleted does no harm.
    }
  }
}
