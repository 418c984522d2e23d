package io.github.sparkmixpanel.client.profiles;

import io.github.sparkmixpanel.support.io.Gunzip;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.support.json.JsonSlice;
import io.github.sparkmixpanel.support.json.MalformedJsonException;
import io.github.sparkmixpanel.support.json.ValueScanner;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Walks through one reply, holding one profile at a time. Its members may come in any order. */
final class PageParser implements Closeable {
  private static final Set<String> FACTS =
      Set.of("session_id", "page", "page_size", "total", "error", "status", "message");

  private final InputStream body;
  private final ValueScanner scanner;
  private final ObjectNode facts = Json.object();
  private boolean started;
  private boolean inResults;
  private boolean hasResults;

  PageParser(InputStream possiblyGzipped) throws IOException {
    body = Gunzip.ifCompressed(possiblyGzipped);
    scanner = new ValueScanner(body);
  }

  /** Returns the next profile, unchecked, or null at the end of the reply. */
  @Nullable JsonSlice next() throws IOException, MalformedJsonException {
    if (inResults && !scanner.accept(']')) {
      scanner.expect(',');
      return scanner.value();
    }
    inResults = false;
    while (hasMember()) {
      String name = scanner.value().text();
      scanner.expect(':');
      if (name.equals("results") && scanner.accept('[')) {
        hasResults = true;
        inResults = !scanner.accept(']');
        if (inResults) {
          return scanner.value();
        }
      } else {
        note(name, scanner.value());
      }
    }
    if (scanner.peek() != ValueScanner.END) {
      throw MalformedJsonException.possiblyCut("more text follows its JSON object");
    }
    return null;
  }

  /** Returns the reply's other members, once it has been walked to its end. */
  JsonNode otherMembers() {
    return facts;
  }

  /** Call this before {@link #next}. */
  boolean startsAsMarkup() throws IOException, MalformedJsonException {
    return scanner.peek() == '<';
  }

  boolean hasResults() {
    return hasResults;
  }

  @Override
  public void close() throws IOException {
    body.close();
  }

  private boolean hasMember() throws IOException, MalformedJsonException {
    if (!started) {
      started = true;
      scanner.expect('{');
      return !scanner.accept('}');
    }
    if (scanner.accept('}')) {
      return false;
    }
    scanner.expect(',');
    return true;
  }

  private void note(String name, JsonSlice value) throws MalformedJsonException {
    if (FACTS.contains(name)) {
      facts.set(
          name,
          Json.tryParse(value.json())
              .orElseThrow(() -> MalformedJsonException.possiblyCut("it is not valid JSON")));
    }
  }
}
