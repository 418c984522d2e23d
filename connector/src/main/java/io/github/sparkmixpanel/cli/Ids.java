package io.github.sparkmixpanel.cli;

import io.github.sparkmixpanel.option.ConnectionOptions;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Parses the id of a project or a workspace. */
final class Ids {
  private Ids() {}

  static long of(String flag, String text) {
    return CommandFailure.parseFlag(flag, ConnectionOptions.PROJECT_ID, text);
  }

  static Optional<Long> find(String flag, @Nullable String text) {
    return Optional.ofNullable(text).map(id -> of(flag, id));
  }
}
