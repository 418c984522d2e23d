package io.github.sparkmixpanel.cli.flags;

import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Parses the id of a project or a workspace. */
public final class IdConverter {
  private IdConverter() {}

  public static long of(String flag, String text) {
    return CommandFailure.parseFlag(flag, ConnectionOptions.PROJECT_ID, text);
  }

  public static Optional<Long> find(String flag, @Nullable String text) {
    return Optional.ofNullable(text).map(id -> of(flag, id));
  }
}
