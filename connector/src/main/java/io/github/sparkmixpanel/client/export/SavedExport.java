package io.github.sparkmixpanel.client.export;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.sparkmixpanel.client.http.UsageCounters;
import io.github.sparkmixpanel.error.TransferException;
import io.github.sparkmixpanel.support.io.Gunzip;
import io.github.sparkmixpanel.support.io.InputStreams;
import io.github.sparkmixpanel.support.io.ScratchFile;
import io.github.sparkmixpanel.support.io.Utf8Stream;
import io.github.sparkmixpanel.support.json.DocumentFramer;
import io.github.sparkmixpanel.support.json.Framer;
import io.github.sparkmixpanel.support.json.LineFramer;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The events of an export that is already on disk, where a retry cannot repair a fault. */
public final class SavedExport implements EventStream {
  /** An array, or an object that a pretty-printer has spread over lines. */
  private static final Pattern DOCUMENT =
      Pattern.compile("\\s*(\\[\\s*([{\\]]|$)|\\{[ \\t\\r]*\\n)");

  private static final int SNIFF_BYTES = 4096;

  private final InputStream body;
  private final ExportParser parser;
  private final String source;
  private final UsageCounters usage;

  private SavedExport(
      InputStream body,
      Framer framer,
      ExportDecoding decoding,
      String source,
      UsageCounters usage) {
    this.body = body;
    this.parser = new ExportParser(framer, decoding, source);
    this.source = source;
    this.usage = usage;
  }

  /** Reads a user's file, in any of the forms that scripts and shells save. */
  public static EventStream ofFile(
      InputStream in, ExportDecoding decoding, String name, UsageCounters usage) {
    String source = "The file " + name;
    try {
      InputStream body = Gunzip.ifCompressed(in);
      return new SavedExport(body, sniff(body), decoding, source, usage);
    } catch (IOException e) {
      InputStreams.closeInput(in);
      throw incomplete(source, e);
    }
  }

  /** Reads a body exactly as Mixpanel sent it, and counts nothing. */
  public static EventStream ofSpool(ScratchFile spool, ExportDecoding decoding, String source) {
    return ofBody(spool.replay(), decoding, source, new UsageCounters());
  }

  /** Reads such a body for the first time, and closes its file with the stream. */
  public static EventStream ofCopy(
      ScratchFile copy, ExportDecoding decoding, String source, UsageCounters usage) {
    return ofBody(copy.replay(copy::close), decoding, source, usage);
  }

  private static EventStream ofBody(
      InputStream in, ExportDecoding decoding, String source, UsageCounters usage) {
    try {
      InputStream body = Gunzip.ifCompressed(in);
      return new SavedExport(body, new LineFramer(body), decoding, source, usage);
    } catch (IOException e) {
      InputStreams.closeInput(in);
      throw incomplete(source, e);
    }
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
    usage.add(UsageCounters.Counter.SKIPPED_LINES, parser.skippedLines());
    InputStreams.closeInput(body);
  }

  private static Framer sniff(InputStream in) throws IOException {
    PushbackInputStream text = new PushbackInputStream(Utf8Stream.of(in), SNIFF_BYTES);
    byte[] head = text.readNBytes(SNIFF_BYTES);
    text.unread(head);
    return DOCUMENT.matcher(new String(head, ISO_8859_1)).lookingAt()
        ? new DocumentFramer(text)
        : new LineFramer(text);
  }

  private static TransferException incomplete(String source, IOException cause) {
    return new TransferException(
        "%s is not a whole Mixpanel export: %s. Export it again."
            .formatted(source, cause.getMessage()),
        cause);
  }
}
