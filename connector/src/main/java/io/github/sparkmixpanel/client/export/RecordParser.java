package io.github.sparkmixpanel.client.export;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.context.UsageCounters;
import io.github.sparkmixpanel.client.proxy.HtmlPage;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.option.declared.EventOptions.MalformedLines;
import io.github.sparkmixpanel.support.json.Framer;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.support.json.JsonSlice;
import io.github.sparkmixpanel.support.json.MalformedJsonException;
import java.io.EOFException;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * Decodes one export body or file, and tells a malformed line from a body that was cut off.
 *
 * <p>An export has no end marker. So a broken line counts as merely malformed only once a whole
 * line has followed it; at the end of the body it means that rows are missing.
 */
public final class RecordParser<R> {
  /** What is being read, which decides what a broken last line means. */
  public enum Body {
    /** Mixpanel may end it with any notice, so even a last line of valid JSON may be one. */
    REPLY,
    FILE,
    /** A part of a file that more records follow. */
    SPLIT
  }

  private static final Pattern TERMINATED =
      Pattern.compile("terminated early\\W{0,3}$", Pattern.CASE_INSENSITIVE);

  /** Bad lines, with the place and the fault of the first. */
  private record BadLines(String place, MalformedJsonException fault, long count) {
    BadLines and(BadLines more) {
      return new BadLines(place, fault, count + more.count);
    }

    String first() {
      return place + ": " + fault.getMessage();
    }
  }

  private final Framer framer;
  private final RecordDecoder<R> decoder;
  private final MalformedLines malformedLines;
  private final Supplier<Body> body;
  private final String source;
  private boolean hasRecords;

  /** Those since the last whole line, which may be where the body was cut off. */
  private @Nullable BadLines doubtful;

  private @Nullable BadLines skipped;

  /**
   * The source, such as {@code The file a.json}, is the start of each message. A split learns only
   * at its end whether records follow, so the body is asked late.
   */
  public RecordParser(
      Framer framer,
      RecordDecoder<R> decoder,
      MalformedLines malformedLines,
      Supplier<Body> body,
      String source) {
    this.framer = framer;
    this.decoder = decoder;
    this.malformedLines = malformedLines;
    this.body = body;
    this.source = source;
  }

  /**
   * Returns the next record, or null at a clean end.
   *
   * @throws IOException if the body is cut off
   */
  public @Nullable R next() throws IOException {
    for (JsonSlice line = frame(); line != null; line = frame()) {
      R record;
      try {
        record = decoder.decode(line);
      } catch (MalformedJsonException fault) {
        record = mend(line, fault);
      }
      if (record != null) {
        hasRecords = true;
        treatDoubtfulAsMalformed();
        return record;
      }
    }
    if (doubtful != null && body.get() != Body.SPLIT) {
      throw new EOFException("it is cut off at " + doubtful.first());
    }
    treatDoubtfulAsMalformed();
    return null;
  }

  long skippedLines() {
    return skipped == null ? 0 : skipped.count();
  }

  /** Counts and warns of the lines that were skipped. Call it once, at the end. */
  public void reportSkipped(RequestContext context) {
    if (skipped != null) {
      context.usage().add(UsageCounters.Counter.SKIPPED_LINES, skipped.count());
      context.warn(
          "%s has malformed lines: %s skipped, the first at %s."
              .formatted(source, skipped.count(), skipped.first()));
    }
  }

  /** Returns the failure for a body of which every line so far was skipped. */
  public Optional<DataException> lackOfRecords() {
    return Optional.ofNullable(skipped)
        .filter(lines -> !hasRecords)
        .map(
            lines ->
                new DataException(
                    "%s has no line that can be read, from %s.".formatted(source, lines.first())));
  }

  /** Returns the record that the line begins, or else notes the line as bad and returns null. */
  private @Nullable R mend(JsonSlice line, MalformedJsonException fault) throws IOException {
    if (!fault.mayBeCut()) {
      noteBad(fault, true);
      return null;
    }
    String text = line.json();
    Optional<JsonNode> json = Json.tryParse(text);
    refuseFailureNotice(text, json);
    JsonSlice mended = json.isPresent() ? null : framer.mend();
    if (mended == null) {
      noteBad(
          fault,
          body.get() != Body.REPLY
              && json.map(this::isWholeLine).orElseGet(() -> closesItsBraces(text)));
      return null;
    }
    try {
      return decoder.decode(mended);
    } catch (MalformedJsonException remaining) {
      return mend(mended, remaining);
    }
  }

  /** After a broken line, a number or a string may be a piece of the same record. */
  private boolean isWholeLine(JsonNode json) {
    return doubtful == null || json.isContainer();
  }

  /**
   * Returns whether the line is one whole object. After a broken line, that may be an inner one.
   */
  private boolean closesItsBraces(String text) {
    int depth = 0;
    int length = 0;
    do {
      char next = text.charAt(length++);
      depth += next == '{' ? 1 : next == '}' ? -1 : 0;
    } while (depth > 0 && length < text.length());
    return doubtful == null && depth == 0 && length > 1 && length == text.length();
  }

  private void noteBad(MalformedJsonException fault, boolean isWhole) {
    BadLines line = new BadLines(framer.place(), fault, 1);
    doubtful = doubtful == null ? line : doubtful.and(line);
    if (isWhole) {
      treatDoubtfulAsMalformed();
    }
  }

  private void treatDoubtfulAsMalformed() {
    if (doubtful == null) {
      return;
    }
    if (malformedLines == MalformedLines.FAIL) {
      throw new DataException(
          (doubtful.fault().isForeign()
                  ? "%s holds something else at %s."
                  : "%s is malformed at %s. Set malformed_lines to skip to drop and count such lines.")
              .formatted(source, doubtful.first()));
    }
    skipped = skipped == null ? doubtful : skipped.and(doubtful);
    doubtful = null;
  }

  private @Nullable JsonSlice frame() throws IOException {
    try {
      return framer.next();
    } catch (MalformedJsonException fault) {
      String where = framer.place() + ": " + fault.getMessage();
      if (fault.mayBeCut()) {
        throw new EOFException("it is cut off at " + where);
      }
      throw new DataException(source + " cannot be read past " + where + ".");
    }
  }

  /** Fails on a line in which Mixpanel says that the export failed, wherever in the body it is. */
  private void refuseFailureNotice(String text, Optional<JsonNode> json) throws EOFException {
    if (TERMINATED.matcher(text).find()) {
      throw new EOFException("it is cut off at " + framer.place() + ": terminated early");
    }
    Optional<JsonNode> error =
        json.map(
            line -> line.path("status").asString("").equals("error") ? line : line.get("error"));
    if (error.isPresent()) {
      throw new EOFException(
          "it is cut off at %s by Mixpanel's error %.300s".formatted(framer.place(), error.get()));
    }
    if (body.get() == Body.REPLY && !hasRecords && HtmlPage.starts(text)) {
      throw HtmlPage.inPlaceOfData(source);
    }
  }
}
