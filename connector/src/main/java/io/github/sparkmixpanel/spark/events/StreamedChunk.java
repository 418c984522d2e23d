package io.github.sparkmixpanel.spark.events;

import io.github.sparkmixpanel.api.Caller;
import io.github.sparkmixpanel.export.Decoding;
import io.github.sparkmixpanel.export.EventStream;
import io.github.sparkmixpanel.export.EventStreams;
import io.github.sparkmixpanel.spark.stream.Arrivals;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** One request of a micro-batch, which keeps only the events that belong to that batch. */
record StreamedChunk(Chunk chunk, Arrivals arrivals) implements EventPiece {
  @Override
  public String label() {
    return chunk.label();
  }

  @Override
  public EventStream open(Caller caller, Decoding decoding, @Nullable Integer limit) {
    AtomicBoolean warned = new AtomicBoolean();
    return EventStreams.filter(
        chunk.open(caller, decoding, limit),
        event -> {
          boolean belongs = arrivals.contains(event);
          if (belongs && arrivals.isAheadOfCursor(event) && !warned.getAndSet(true)) {
            caller.warn(
                ("Events of %s reached Mixpanel within the last processing_delay, as after an import."
                        + " They are in this batch, but the stream will not ask for days beyond lookback_days again."
                        + " If the import was still landing, append those dates later with a batch read.")
                    .formatted(label()));
          }
          return belongs;
        });
  }
}
