package io.github.sparkmixpanel.client.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.client.proxy.HtmlPage;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.support.io.Gunzip;
import io.github.sparkmixpanel.support.json.HeapBudget;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import tools.jackson.core.JacksonException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.UnexpectedEndOfInputException;
import tools.jackson.databind.JsonNode;

/** Reads a reply that is one JSON document, gzipped or plain, into memory. */
final class JsonReply {
  /** After inflation. 3,000 segments on each day of a year are about 35 MB. */
  static final int MAX_MEGABYTES = 64;

  private static final int MAX_BYTES = MAX_MEGABYTES << 20;

  private JsonReply() {}

  static JsonNode read(InputStream body, String purpose) throws IOException {
    JsonNode reply = readIfAny(body, purpose);
    if (reply.isMissingNode()) {
      throw new EOFException("the reply is empty");
    }
    return reply;
  }

  /** Returns a missing node for an empty reply. */
  static JsonNode readIfAny(InputStream body, String purpose) throws IOException {
    HeapBudget budget = new HeapBudget(purpose);
    byte[] bytes;
    try (InputStream plain = Gunzip.ifCompressed(body)) {
      bytes = plain.readNBytes((int) Math.min(MAX_BYTES, budget.longestText()) + 1);
    }
    if (bytes.length > MAX_BYTES) {
      throw new DataException(
          "%s got a reply of more than %s MB, which is the limit. Ask for less at a time."
              .formatted(purpose, MAX_MEGABYTES));
    }
    budget.requireRoomForText(bytes.length);
    // Jackson's messages quote the reply, which could echo a secret, so none is passed on.
    try {
      return budget.parse(bytes);
    } catch (StreamConstraintsException e) {
      throw new DataException(
          purpose + " got a reply that nests too deeply, or has too long a name or number.");
    } catch (JacksonException e) {
      if (e instanceof UnexpectedEndOfInputException || opensButNeverCloses(bytes)) {
        throw new EOFException("the reply is cut off");
      }
      if (HtmlPage.starts(new String(bytes, 0, Math.min(bytes.length, 1024), UTF_8))) {
        throw HtmlPage.inPlaceOfData(purpose);
      }
      throw new DataException(purpose + " got a reply that is not JSON. Check base_url.");
    }
  }

  /** Jackson reports some cuts, such as one inside {@code null}, as plain syntax errors. */
  private static boolean opensButNeverCloses(byte[] bytes) {
    IntPredicate visible = i -> !Character.isWhitespace(bytes[i]);
    int first = IntStream.range(0, bytes.length).filter(visible).findFirst().orElse(0);
    int last =
        IntStream.iterate(bytes.length - 1, i -> i > first, i -> i - 1)
            .filter(visible)
            .findFirst()
            .orElse(first);
    return "{[".indexOf(bytes[first]) >= 0 && "}]".indexOf(bytes[last]) < 0;
  }
}
