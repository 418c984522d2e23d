package io.github.sparkmixpanel.client.export;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.error.TransferException;
import io.github.sparkmixpanel.support.io.Gunzip;
import io.github.sparkmixpanel.support.io.InputStreams;
import io.github.sparkmixpanel.support.io.ScratchFile;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** The events of a download that is already on disk, where a retry cannot repair a fault. */
public final class SavedExport implements EventStream {
  private final InputStream body;
  private final RecordParser<ExportedEvent> parser;
  private final String source;
  private final @Nullable RequestContext context;

  private SavedExport(
      InputStream in, ExportDecoding decoding, String source, @Nullable RequestContext context) {
    try {
      this.body = Gunzip.ifCompressed(in);
    } catch (IOException e) {
      InputStreams.closeInput(in);
      throw incomplete(source, e);
    }
    this.parser = decoding.parserOfReply(body, source);
    this.source = source;
    this.context = context;
  }

  /** Reads a body again, and so reports nothing. */
  public static EventStream ofSpool(ScratchFile spool, ExportDecoding decoding, String source) {
    return new SavedExport(spool.replay(), decoding, source, null);
  }

  /** Reads a body for the first time, and closes its file with the stream. */
  public static EventStream ofCopy(
      ScratchFile copy, ExportDecoding decoding, String source, RequestContext context) {
    return new SavedExport(copy.replay(copy::close), decoding, source, context);
  }

  private static TransferException incomplete(String source, IOException cause) {
    return new TransferException(
        "%s is not a whole Mixpanel export: %s. Export it again."
            .formatted(source, cause.getMessage()),
        cause);
  }

  @Override
  public @Nullable ExportedEvent next() {
    try {
      return parser.next();
    } catch (IOException e) {
      throw incomplete(source, e);
    }
  }

  @Override
  public void close() {
    if (context != null) {
      parser.reportSkipped(context);
    }
    InputStreams.closeInput(body);
  }
}
