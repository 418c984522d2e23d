package io.github.sparkmixpanel.spark.read.events;

import io.github.sparkmixpanel.client.export.EventStream;
import io.github.sparkmixpanel.client.export.EventStreams;
import io.github.sparkmixpanel.client.export.ExportDecoding;
import io.github.sparkmixpanel.client.export.SavedExport;
import io.github.sparkmixpanel.client.http.Caller;
import io.github.sparkmixpanel.error.TransferException;
import java.io.IOException;
import java.io.InputStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** One saved export, of which a read keeps the selected events. */
record FileChunk(ExportFile file, EventSelection selection, SerializableConfiguration hadoop)
    implements Chunk {
  @Override
  public String label() {
    return file.name();
  }

  @Override
  public EventStream open(Caller caller, ExportDecoding decoding, @Nullable Integer limit) {
    Path path = new Path(file.uri());
    try {
      InputStream in = path.getFileSystem(hadoop.value()).open(path);
      EventStream all = SavedExport.ofFile(in, decoding, file.name(), caller.usage());
      EventStream wanted = EventStreams.filter(all, selection.fromScratch());
      return limit == null ? wanted : EventStreams.limit(wanted, limit);
    } catch (IOException e) {
      throw new TransferException(
          "Cannot open the file %s (%s). Every executor must be able to read it."
              .formatted(file.name(), e.getMessage()),
          e);
    }
  }
}
