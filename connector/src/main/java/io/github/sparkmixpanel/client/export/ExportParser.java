package io.github.sparkmixpanel.client.export;

import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.option.declared.EventOptions.MalformedLines;
import io.github.sparkmixpanel.support.json.EnvelopeReader;
import io.github.sparkmixpanel.support.json.Framer;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.support.json.JsonSlice;
import io.github.sparkmixpanel.support.json.MalformedJsonException;
import java.io.EOFException;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * Decodes one export body, and tells a malformed line from a body that was cut off.
 *
 * <p>An export has no end marker. So a broken line counts as merely malformed only once a whole
 * line has followed it; at the end of the body it means that rows are missing.
 */
final class ExportParser {
  private static final Pattern TERMINATED =
      Pattern.compile("terminated early\\W{0,3}$", Pattern.CASE_INSENSITIVE);

  private final Framer framer;
  private final EnvelopeReader reader;
  private final MalformedLines malformedLines;
  private final String source;
  private long skippedLines;

  /** The source, such as {@code The file a.json}, is the start of each error message. */
  ExportParser(Framer framer, ExportDecoding decoding, String source) {
    this.framer = framer;
    this.reader = decoding.newReader();
    this.malformedLines = decoding.malformedLines();
    this.source = source;
  }

  /**
   * Returns the next event, or null at a clean end.
   *
   * @throws IOException if the body is cut off
   */
  @Nullable ExportedEvent next() throws IOException {
    BadLines badLines = null;
    for (JsonSlice line = frame(); line != null; line = frame()) {
      try {
        ExportedEvent event = ExportedEvent.of(reader.read(line));
        treatAsMalformed(badLines);
        return event;
      } catch (MalformedJsonException fault) {
        if (fault.mayBeCut()) {
          refuseFailureNotice(line);
        }
        badLines = badLines == null ? new BadLines(describe(fault), 1) : badLines.andAnother();
        if (!fault.mayBeCut()) {
          treatAsMalformed(badLines);
          badLines = null;
        }
      }
    }
    if (badLines != null) {
      throw new EOFException("it is cut off at " + badLines.first());
    }
    return null;
  }

  long skippedLines() {
    return skippedLines;
  }

  /** Consecutive bad lines, which may be malformed or may be where the body was cut off. */
  private record BadLines(String first, long count) {
    BadLines andAnother() {
      return new BadLines(first, count + 1);
    }
  }

  private void treatAsMalformed(@Nullable BadLines badLines) {
    if (badLines == null) {
      return;
    }
    if (malformedLines == MalformedLines.FAIL) {
      throw new DataException(
          "%s is malformed at %s. Set malformed_lines to skip to drop and count such lines."
              .formatted(source, badLines.first()));
    }
    skippedLines += badLines.count();
  }

  private @Nullable JsonSlice frame() throws IOException {
    try {
      return framer.next();
    } catch (MalformedJsonException fault) {
      if (fault.mayBeCut()) {
        throw new EOFException("it is cut off at " + describe(fault));
      }
      throw new DataException(source + " cannot be read past " + describe(fault) + ".");
    }
  }

  /** Fails on a line in which Mixpanel says that the export failed, wherever in the body it is. */
  private void refuseFailureNotice(JsonSlice line) throws EOFException {
    String text = line.json();
    if (TERMINATED.matcher(text).find()) {
      throw new EOFException("it is cut off at " + framer.place() + ": terminated early");
    }
    Optional<JsonNode> error =
        Json.tryParse(text)
            .map(
                json ->
                    json.path("status").asString("").equals("error") ? json : json.get("error"));
    if (error.isPresent()) {
      throw new EOFException(
          "it is cut off at %s by Mixpanel's error %.300s".formatted(framer.place(), error.get()));
    }
  }

  private String describe(MalformedJsonException fault) {
    return framer.place() + ": " + fault.getMessage();
  }
}
