package io.github.sparkmixpanel.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.support.io.Folders;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A home folder of its own for each test, which is also {@code user.home} while it runs. */
public final class TempHome implements BeforeEachCallback, AfterEachCallback {
  private Path folder;
  private String outer;

  @Override
  public void beforeEach(ExtensionContext context) throws IOException {
    folder = Files.createTempDirectory("home").toRealPath();
    outer = System.setProperty("user.home", folder.toString());
  }

  @Override
  public void afterEach(ExtensionContext context) {
    System.setProperty("user.home", outer);
    Folders.deleteQuietly(folder);
  }

  public Path resolve(String name) {
    return folder.resolve(name);
  }

  public Path config() {
    return resolve(".mp/config.toml");
  }

  /** Returns {@code HOME} and these names and values. */
  public Map<String, String> environment(String... more) {
    Map<String, String> variables = new HashMap<>(Map.of("HOME", folder.toString()));
    for (int i = 0; i < more.length; i += 2) {
      variables.put(more[i], more[i + 1]);
    }
    return variables;
  }

  public Path write(String name, String text) {
    return write(name, text.getBytes(UTF_8));
  }

  /** Writes a file that only its owner can read. */
  public Path write(String name, byte[] bytes) {
    try {
      Path file = resolve(name);
      Files.createDirectories(file.getParent());
      return Files.setPosixFilePermissions(
          Files.write(file, bytes), PosixFilePermissions.fromString("rw-------"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public String read(String name) {
    try {
      return Files.readString(resolve(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
