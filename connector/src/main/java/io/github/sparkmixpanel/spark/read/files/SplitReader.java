package io.github.sparkmixpanel.spark.read.files;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.export.RecordDecoder;
import io.github.sparkmixpanel.client.export.RecordParser;
import io.github.sparkmixpanel.client.files.FileContent;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.error.TransferException;
import io.github.sparkmixpanel.option.declared.EventOptions.MalformedLines;
import io.github.sparkmixpanel.support.io.InputStreams;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The records of one split, one at a time. Each is valid until the next is read. */
public final class SplitReader<R> implements AutoCloseable {
  private final FileSplit split;
  private final Function<String, RecordDecoder<R>> decoderFor;
  private final MalformedLines malformedLines;
  private final RequestContext context;
  private @Nullable SplitBytes bytes;
  private @Nullable Unpacker unpacker;

  private String name;
  private InputStream text = InputStream.nullInputStream();
  private @Nullable RecordParser<R> parser;

  /** The function gives the decoder for a file or a zip's entry of that name. */
  public SplitReader(
      FileSplit split,
      Function<String, RecordDecoder<R>> decoderFor,
      MalformedLines malformedLines,
      RequestContext context) {
    this.split = split;
    this.decoderFor = decoderFor;
    this.malformedLines = malformedLines;
    this.context = context;
    this.name = split.file().name();
  }

  /** Returns the next record, or null once the split is known to have been read whole. */
  public @Nullable R next() {
    try {
      while (parser != null || openNextText()) {
        R record = requireNonNull(parser).next();
        if (record != null) {
          return record;
        }
        parser.lackOfRecords().ifPresent(this::requireRecordsElsewhere);
        closeText();
      }
      return null;
    } catch (IOException e) {
      throw new TransferException(
          "%s is not a whole Mixpanel export: %s. Copy it again, or mend its end if nothing is missing."
              .formatted(source(), requireNonNullElse(e.getMessage(), "it ends too early")),
          e);
    }
  }

  /** Names the file or the zip's entry that the latest record is in. */
  public String name() {
    return name;
  }

  @Override
  public void close() {
    closeText();
    if (bytes != null) {
      InputStreams.closeInput(bytes);
    }
    if (unpacker != null) {
      unpacker.close();
    }
  }

  private boolean openNextText() throws IOException {
    if (unpacker == null) {
      bytes = SplitBytes.open(split);
      if (bytes.endedAtBorder()) {
        return false;
      }
      unpacker = new Unpacker(name, bytes, context.scratchFolder());
    }

    Unpacker.Text next = unpacker.next();
    if (next == null) {
      return false;
    }
    name = next.name();
    text = next.content();
    parser =
        new RecordParser<>(
            FileContent.framerOf(text, source()),
            decoderFor.apply(name),
            malformedLines,
            () -> endedAtBorder() ? RecordParser.Body.SPLIT : RecordParser.Body.FILE,
            source());
    return true;
  }

  /** A file without a good line fails. Of a split file, the first split answers for the rest. */
  private void requireRecordsElsewhere(DataException lack) {
    if (split.start() > 0) {
      return;
    }
    if (!endedAtBorder()) {
      throw lack;
    }
    try (SplitReader<R> whole =
        new SplitReader<>(
            split.whole(), decoderFor, malformedLines, new RequestContext(warning -> {}))) {
      whole.next();
    }
  }

  private boolean endedAtBorder() {
    return requireNonNull(bytes).endedAtBorder();
  }

  private void closeText() {
    if (parser != null) {
      parser.reportSkipped(context);
      parser = null;
    }
    InputStreams.closeInput(text);
  }

  private String source() {
    return "The file "
        + name
        + (bytes == null || bytes.start() == 0 ? "" : " from byte " + bytes.start());
  }
}
