package io.github.sparkmixpanel.client.export;

import org.jspecify.annotations.Nullable;

/** The events of several streams, each of which is opened only when the one before has ended. */
public abstract class ChainedEvents implements EventStream {
  private @Nullable EventStream current;
  private long count;

  /** Returns the next stream, given how many events came so far, or null if there is none. */
  protected abstract @Nullable EventStream openNext(long eventsSoFar);

  @Override
  public final @Nullable ExportedEvent next() {
    ExportedEvent event = current == null ? null : current.next();
    while (event == null) {
      close();
      current = openNext(count);
      if (current == null) {
        return null;
      }
      event = current.next();
    }
    count++;
    return event;
  }

  @Override
  public final void close() {
    if (current != null) {
      current.close();
      current = null;
    }
  }
}
