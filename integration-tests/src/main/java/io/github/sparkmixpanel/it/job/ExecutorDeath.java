package io.github.sparkmixpanel.it.job;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A moment of the soak at which one executor dies. It ends itself, so no other process can be hit.
 */
public enum ExecutorDeath {
  WHILE_DOWNLOADING,
  WHILE_THE_DRIVER_COLLECTS;

  /** As after SIGKILL. */
  private static final int EXIT_CODE = 137;

  public boolean happenedIn(Path home) {
    return Files.exists(marker(home));
  }

  /** Halts this JVM, with no shutdown hooks, unless another has died at this moment already. */
  void happenOnce() {
    try {
      Files.createFile(marker(Path.of(System.getProperty("user.home"))));
    } catch (FileAlreadyExistsException happened) {
      return;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Runtime.getRuntime().halt(EXIT_CODE);
  }

  private Path marker(Path home) {
    return home.resolve(name() + ".died");
  }
}
