package io.github.sparkmixpanel.spark.read.files;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.client.caller.Caller;
import io.github.sparkmixpanel.client.export.RecordDecoder;
import io.github.sparkmixpanel.client.export.RecordParser;
import io.github.sparkmixpanel.client.export.SavedExport;
import io.github.sparkmixpanel.client.files.FileContent;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.option.declared.EventOptions.MalformedLines;
import io.github.sparkmixpanel.support.io.InputStreams;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.function.Function;
import org.apache.hadoop.fs.FSDataInputStream;
import org.jspecify.annotations.Nullable;

/** The records of one split, one at a time. Each is valid until the next is read. */
public final class SplitReader<R> implements AutoCloseable {
  private final FileSplit split;
  private final Function<String, RecordDecoder<R>> decoderFor;
  private final MalformedLines malformedLines;
  private final Caller caller;
  private final FSDataInputStream file;
  private @Nullable Unpacker unpacker;
  private FileSplit.Range range = new FileSplit.Range(0, FileSplit.END_OF_FILE);
  private String name;
  private InputStream text = InputStream.nullInputStream();
  private @Nullable RecordParser<R> parser;

  /** The function gives the decoder for a file or a zip's entry of that name. */
  public SplitReader(
      FileSplit split,
      Function<String, RecordDecoder<R>> decoderFor,
      MalformedLines malformedLines,
      Caller caller) {
    this.split = split;
    this.decoderFor = decoderFor;
    this.malformedLines = malformedLines;
    this.caller = caller;
    this.name = split.file().name();
    this.file = split.open();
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
      throw SavedExport.incomplete(source(), e);
    }
  }

  /** Names the file or the zip's entry that the latest record is in. */
  public String name() {
    return name;
  }

  @Override
  public void close() {
    closeText();
    InputStreams.closeInput(file);
    if (unpacker != null) {
      unpacker.close();
    }
  }

  private boolean openNextText() throws IOException {
    if (unpacker == null) {
      Optional<FileSplit.Range> own = split.range(file);
      if (own.isEmpty()) {
        return false;
      }
      range = own.get();
      file.seek(range.start());
      unpacker =
          new Unpacker(
              name,
              InputStreams.firstBytes(file, range.end() - range.start()),
              caller.scratchFolder());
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
            range.end() == FileSplit.END_OF_FILE ? RecordParser.Body.FILE : RecordParser.Body.SPLIT,
            source());
    return true;
  }

  /** A file without a good line fails. Of a split file, the first split answers for the rest. */
  private void requireRecordsElsewhere(DataException lack) {
    if (range.start() > 0) {
      return;
    }
    if (range.end() == FileSplit.END_OF_FILE) {
      throw lack;
    }
    try (SplitReader<R> whole =
        new SplitReader<>(split.whole(), decoderFor, malformedLines, new Caller(warning -> {}))) {
      whole.next();
    }
  }

  private void closeText() {
    if (parser != null) {
      parser.reportSkipped(caller);
      parser = null;
    }
    InputStreams.closeInput(text);
  }

  private String source() {
    return "The file " + name + (range.start() == 0 ? "" : " from byte " + range.start());
  }
}
