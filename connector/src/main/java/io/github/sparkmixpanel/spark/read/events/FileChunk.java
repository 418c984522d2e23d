package io.github.sparkmixpanel.spark.read.events;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.export.EventStream;
import io.github.sparkmixpanel.client.export.EventStreams;
import io.github.sparkmixpanel.client.export.ExportDecoding;
import io.github.sparkmixpanel.client.export.ExportedEvent;
import io.github.sparkmixpanel.client.files.EventLines;
import io.github.sparkmixpanel.spark.read.files.FileSplit;
import io.github.sparkmixpanel.spark.read.files.SplitReader;
import org.jspecify.annotations.Nullable;

/** A file or a split of one, of which a read keeps the selected events. */
record FileChunk(FileSplit split, EventSelection selection) implements Chunk {
  @Override
  public String label() {
    return split.label();
  }

  @Override
  public EventStream open(
      RequestContext context, ExportDecoding decoding, @Nullable Integer limit) {
    SplitReader<ExportedEvent> reader =
        new SplitReader<>(
            split, file -> new EventLines(decoding, file), decoding.malformedLines(), context);
    EventStream wanted =
        EventStreams.filter(EventStreams.of(reader::next, reader::close), selection.fromScratch());
    return limit == null ? wanted : EventStreams.limit(wanted, limit);
  }
}
