package io.github.sparkmixpanel.client.export;

import org.jspecify.annotations.Nullable;

/** Events, one at a time. */
public interface EventStream extends AutoCloseable {
  /** Returns the next event, or null once the source is known to have been read whole. */
  @Nullable ExportedEvent next();

  @Override
  void close();
}
