package io.github.sparkmixpanel.client.export;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Ways to narrow a stream of events. */
public final class EventStreams {
  private EventStreams() {}

  public static EventStream filter(EventStream source, Predicate<ExportedEvent> wanted) {
    return view(
        source,
        () -> {
          ExportedEvent event = source.next();
          while (event != null && !wanted.test(event)) {
            event = source.next();
          }
          return event;
        });
  }

  /** Stops at the last wanted event, so a transfer that breaks after it causes no error. */
  public static EventStream limit(EventStream source, long count) {
    AtomicLong left = new AtomicLong(count);
    return view(source, () -> left.getAndDecrement() > 0 ? source.next() : null);
  }

  private static EventStream view(EventStream source, Supplier<@Nullable ExportedEvent> next) {
    return of(next, source::close);
  }

  public static EventStream of(Supplier<@Nullable ExportedEvent> next, Runnable close) {
    return new EventStream() {
      @Override
      public @Nullable ExportedEvent next() {
        return next.get();
      }

      @Override
      public void close() {
        close.run();
      }
    };
  }
}
