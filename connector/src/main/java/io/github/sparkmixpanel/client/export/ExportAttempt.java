package io.github.sparkmixpanel.client.export;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.support.io.Gunzip;
import io.github.sparkmixpanel.support.io.InputStreams;
import io.github.sparkmixpanel.support.io.ScratchFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** One transfer of an export, spooled to disk as it is decoded so that it can be replayed. */
final class ExportAttempt implements AutoCloseable {
  private final ScratchFile spool;
  private final ExportDecoding decoding;
  private final String source;
  private InputStream body = InputStream.nullInputStream();
  private RecordParser<ExportedEvent> parser;
  private long eventsRead;

  ExportAttempt(ExportDecoding decoding, String source, Path scratchFolder) {
    this.spool = new ScratchFile(scratchFolder);
    this.decoding = decoding;
    this.source = source;
    this.parser = decoding.parserOfReply(body, source);
  }

  /** Takes over the stream, and closes it with this attempt. */
  void start(InputStream transfer) throws IOException {
    body = transfer;
    body = Gunzip.ifCompressed(spool.recording(transfer));
    parser = decoding.parserOfReply(body, source);
  }

  @Nullable ExportedEvent next() throws IOException {
    ExportedEvent event = parser.next();
    eventsRead += event == null ? 0 : 1;
    return event;
  }

  long linesRead() {
    return eventsRead + parser.skippedLines();
  }

  void reportSkipped(RequestContext context) {
    parser.reportSkipped(context);
  }

  /** Reads again the events that {@link #next} has returned. */
  EventStream replay() {
    return EventStreams.limit(SavedExport.ofSpool(spool, decoding, source), eventsRead);
  }

  /** Passes the body to the listener. It must have been read to its end. */
  void offerTo(DownloadListener listener) {
    listener.onComplete(spool, parser.skippedLines());
  }

  /** Ends the transfer; the spool stays. */
  void hangUp() {
    InputStreams.closeInput(body);
  }

  @Override
  public void close() {
    try (spool) {
      hangUp();
    }
  }
}
