package io.github.sparkmixpanel.spark.read.events;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.export.EventStream;
import io.github.sparkmixpanel.client.export.EventStreams;
import io.github.sparkmixpanel.client.export.ExportDecoding;
import io.github.sparkmixpanel.spark.read.stream.ProcessingWindow;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** One request of a micro-batch, which keeps only the events that belong to that batch. */
record StreamedChunk(ApiChunk chunk, ProcessingWindow window) implements Chunk {
  @Override
  public String label() {
    return chunk.label();
  }

  @Override
  public EventStream open(
      RequestContext context, ExportDecoding decoding, @Nullable Integer limit) {
    AtomicBoolean warned = new AtomicBoolean();
    return EventStreams.filter(
        chunk.open(context, decoding, limit),
        event -> {
          boolean belongs = window.contains(event);
          if (belongs && window.isAheadOfCursor(event) && !warned.getAndSet(true)) {
            context.warn(
                ("Events of %s reached Mixpanel within the last processing_delay, as after an import."
                        + " They are in this batch, but the stream will not ask for days beyond lookback_days again."
                        + " If the import was still landing, append those dates later with a batch read.")
                    .formatted(label()));
          }
          return belongs;
        });
  }
}
