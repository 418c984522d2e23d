package io.github.sparkmixpanel.account;

import io.github.sparkmixpanel.auth.Secret;
import java.util.Map;
import java.util.Optional;

/**
 * An account, and the project and workspace that it reads. Immutable.
 *
 * @param workspace empty unless one was chosen
 * @param headers sent with every request
 */
public record Session(
    Account account, long project, Optional<Long> workspace, Map<String, Secret> headers) {
  public Session {
    headers = Map.copyOf(headers);
  }
}
