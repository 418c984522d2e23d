package io.github.sparkmixpanel.support.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Finds the user's home folder. */
public final class HomeFolder {
  private static final Path USER_LIST = Path.of("/etc/passwd");
  private static final int HOME_FIELD = 5;

  private HomeFolder() {}

  /**
   * Mixpanel's client follows {@code $HOME}, which Java ignores. So that variable wins, unless
   * {@code user.home} was itself moved away from the user's own folder.
   */
  public static Path folder() {
    return folder(
        System.getenv("HOME"),
        Path.of(System.getProperty("user.home")),
        System.getProperty("user.name"),
        USER_LIST);
  }

  static Path folder(@Nullable String variable, Path ofJava, String user, Path userList) {
    if (variable == null || variable.isBlank() || Path.of(variable).equals(ofJava)) {
      return ofJava;
    }
    // Java says "?" for a user whom the system does not know.
    boolean isOwn =
        !ofJava.isAbsolute() || ofJava.endsWith(user) || isListed(user, ofJava, userList);
    return isOwn ? Path.of(variable) : ofJava;
  }

  private static boolean isListed(String user, Path home, Path userList) {
    try {
      return new String(Files.readAllBytes(userList), UTF_8)
          .lines()
          .map(line -> line.split(":", -1))
          .filter(fields -> fields.length > HOME_FIELD && fields[0].equals(user))
          .anyMatch(fields -> Path.of(fields[HOME_FIELD]).equals(home));
    } catch (IOException noList) {
      return false;
    }
  }
}
