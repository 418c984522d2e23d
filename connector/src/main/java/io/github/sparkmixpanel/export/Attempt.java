package io.github.sparkmixpanel.export;

import io.github.sparkmixpanel.io.Gunzip;
import io.github.sparkmixpanel.io.ScratchFile;
import io.github.sparkmixpanel.io.Streams;
import io.github.sparkmixpanel.json.LineFramer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** One transfer of an export, spooled to disk as it is decoded so that it can be replayed. */
final class Attempt implements AutoCloseable {
  private final ScratchFile spool;
  private final Decoding decoding;
  private final String source;
  private InputStream body = InputStream.nullInputStream();
  private ExportParser parser;
  private long eventsRead;

  Attempt(Decoding decoding, String source, Path scratchFolder) {
    this.spool = new ScratchFile(scratchFolder);
    this.decoding = decoding;
    this.source = source;
    this.parser = parserOf(body);
  }

  /** Takes over the stream, and closes it with this attempt. */
  void start(InputStream transfer) throws IOException {
    body = transfer;
    body = Gunzip.ifCompressed(spool.recording(transfer));
    parser = parserOf(body);
  }

  @Nullable Event next() throws IOException {
    Event event = parser.next();
    eventsRead += event == null ? 0 : 1;
    return event;
  }

  long linesRead() {
    return eventsRead + skippedLines();
  }

  long skippedLines() {
    return parser.skippedLines();
  }

  /** Reads again the events that {@link #next} has returned. */
  EventStream replay() {
    return EventStreams.limit(SavedExport.ofSpool(spool, decoding, source), eventsRead);
  }

  /** Offers the body, which must have been read to its end. */
  void offerTo(Keeper keeper) {
    keeper.keep(spool, skippedLines());
  }

  /** Ends the transfer; the spool stays. */
  void hangUp() {
    Streams.closeInput(body);
  }

  @Override
  public void close() {
    try (spool) {
      hangUp();
    }
  }

  private ExportParser parserOf(InputStream in) {
    return new ExportParser(new LineFramer(in), decoding, source);
  }
}
