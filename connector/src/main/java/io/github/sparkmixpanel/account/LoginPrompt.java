package io.github.sparkmixpanel.account;

import java.net.URI;
import java.util.List;
import java.util.Optional;

/** How a login reaches its user. */
@FunctionalInterface
public interface LoginPrompt {
  /** Sends the user to Mixpanel's login page. It need not wait for them. */
  void visit(URI page);

  /**
   * Waits for the address that the browser ended on, for a browser on another machine. Called on a
   * thread of its own; empty means that only the loopback callback is waited for.
   */
  default Optional<String> pastedRedirect() {
    return Optional.empty();
  }

  /** Tells the user why a pasted address is wrong. Returns whether to wait for another. */
  default boolean retryPaste(String reason) {
    return false;
  }

  /** Picks one of several projects. Empty fails the login. */
  default Optional<Long> chooseProject(List<Me.Project> projects) {
    return Optional.empty();
  }
}
