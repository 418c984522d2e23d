package io.github.sparkmixpanel.account;

import io.github.sparkmixpanel.error.MixpanelException;
import java.util.Optional;

/** Whether an account works: who it is, or else why not. */
public record AccountCheck(String account, Optional<Me> me, Optional<MixpanelException> failure) {
  public boolean isOk() {
    return failure.isEmpty();
  }
}
