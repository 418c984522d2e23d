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

  /** The source opens error messages, such as {@code The file a.json}. */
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
    Doubts doubts = null;
    for (JsonSlice line = frame(); line != null; line = frame()) {
      try {
        ExportedEvent event = ExportedEvent.of(reader.read(line));
        settle(doubts);
        return event;
      } catch (MalformedJsonException fault) {
        if (fault.mayBeCut()) {
          refuseFailureNotice(line);
        }
        doubts = doubts == null ? new Doubts(describe(fault), 1) : doubts.andAnother();
        if (!fault.mayBeCut()) {
          settle(doubts);
          doubts = null;
        }
      }
    }
    if (doubts != null) {
      throw new EOFException("it is cut off at " + doubts.first());
    }
    return null;
  }

  long skippedLines() {
    return skippedLines;
  }

  /** A run of bad lines, not yet known to be malformed. */
  private record Doubts(String first, long count) {
    Doubts andAnother() {
      return new Doubts(first, count + 1);
    }
  }

  private void settle(@Nullable Doubts doubts) {
    if (doubts == null) {
      return;
    }
    if (malformedLines == MalformedLines.FAIL) {
      throw new DataException(
          "%s is malformed at %s. Set malformed_lines to skip to drop and count such lines."
              .formatted(source, doubts.first()));
    }
    skippedLines += doubts.count();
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

  /** Mixpanel's own word that the export failed counts wherever it stands. */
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
