package io.github.sparkmixpanel.error;

import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The root of every failure that the connector reports. */
public abstract class MixpanelException extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int MAX_CAUSES = 20;

  MixpanelException(String message, @Nullable Throwable cause) {
    super(message, cause);
    if (Stream.of(getStackTrace()).anyMatch(frame -> frame.getClassName().startsWith("py4j."))) {
      // PySpark prints every frame after the message, which pushes it off the screen.
      Stream.iterate((Throwable) this, Objects::nonNull, Throwable::getCause)
          .limit(MAX_CAUSES)
          .forEach(MixpanelException::keepFirstFrame);
    }
  }

  private static void keepFirstFrame(Throwable failure) {
    failure.setStackTrace(
        Stream.of(failure.getStackTrace()).limit(1).toArray(StackTraceElement[]::new));
  }
}
