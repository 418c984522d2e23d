package io.github.sparkmixpanel.io;

import java.nio.file.Path;

/** Finds the user's home folder. */
public final class Home {
  private Home() {}

  /**
   * Mixpanel's client follows {@code $HOME}, which Java ignores. So that variable wins, unless
   * {@code user.home} was itself moved away from the folder named after the user.
   */
  public static Path folder() {
    Path ofJava = Path.of(System.getProperty("user.home"));
    String variable = System.getenv("HOME");
    boolean isUsual = ofJava.endsWith(System.getProperty("user.name")) || !ofJava.isAbsolute();
    return isUsual && variable != null && !variable.isBlank() ? Path.of(variable) : ofJava;
  }
}
