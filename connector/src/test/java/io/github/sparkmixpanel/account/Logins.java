package io.github.sparkmixpanel.account;

import java.net.URI;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Logins that need nobody at the keyboard. */
public final class Logins {
  private Logins() {}

  /** A browser login whose user pastes this text, with the login's own state for STATE. */
  public static Login browser(String pasted) {
    CompletableFuture<String> state = new CompletableFuture<>();
    return Login.browser()
        .prompt(
            new LoginPrompt() {
              @Override
              public void visit(URI page) {
                state.complete(page.getQuery().replaceAll(".*state=([^&]*).*", "$1"));
              }

              @Override
              public Optional<String> pastedRedirect() {
                return Optional.of(pasted.replace("STATE", state.join()));
              }
            });
  }
}
