package io.github.sparkmixpanel.support.json;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.exc.StreamConstraintsException;

/** Checks a record in one pass and slices out the members that were asked for. */
public final class EnvelopeReader {
  private final String labelName;
  private final String bodyName;
  private final Map<String, Integer> positions = new HashMap<>();
  private final EnvelopeScanner scanner;

  /** The picked names must be distinct. Of a member that a record repeats, the last counts. */
  public EnvelopeReader(String labelName, String bodyName, List<String> pickedNames) {
    this.labelName = labelName;
    this.bodyName = bodyName;
    this.scanner = new EnvelopeScanner(labelName, bodyName, pickedNames);
    pickedNames.forEach(name -> positions.put(name, positions.size()));
  }

  public Envelope read(JsonSlice record) throws MalformedJsonException {
    Envelope plain = record.scanWith(scanner);
    return plain == null ? parse(record) : plain;
  }

  /** Jackson has the last word on what is valid. */
  Envelope parse(JsonSlice record) throws MalformedJsonException {
    try (JsonParser parser = record.parser()) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw MalformedJsonException.possiblyCut("it is not a JSON object");
      }
      Envelope envelope = readMembers(record, parser);
      if (parser.nextToken() != null) {
        throw MalformedJsonException.possiblyCut("more text follows its JSON object");
      }
      return envelope;
    } catch (StreamConstraintsException overLimit) {
      throw MalformedJsonException.whole(
          "it nests deeper than "
              + Json.MAX_DEPTH
              + " levels, or has a name over 50,000 or a number over 1,000 characters");
    } catch (JacksonException invalid) {
      // Decoding to a String replaces bad bytes, which leaves only faults of structure.
      throw Json.tryParse(record.json()).isPresent()
          ? MalformedJsonException.whole("it is not valid UTF-8")
          : MalformedJsonException.possiblyCut("it is not valid JSON");
    }
  }

  private Envelope readMembers(JsonSlice record, JsonParser parser) {
    JsonSlice label = null;
    JsonSlice body = null;
    @Nullable JsonSlice[] picked = new JsonSlice[positions.size()];
    for (String name = parser.nextName(); name != null; name = parser.nextName()) {
      JsonToken token = parser.nextToken();
      if (name.equals(labelName)) {
        label = valueOrNull(record, parser);
      } else if (name.equals(bodyName) && token == JsonToken.START_OBJECT) {
        Arrays.fill(picked, null);
        body = readBody(record, parser, picked);
      } else {
        parser.skipChildren();
      }
    }
    return new Envelope(label, body, picked);
  }

  private JsonSlice readBody(JsonSlice record, JsonParser parser, @Nullable JsonSlice[] picked) {
    int start = record.offsetOfToken(parser);
    for (String name = parser.nextName(); name != null; name = parser.nextName()) {
      parser.nextToken();
      Integer position = positions.get(name);
      if (position == null) {
        parser.skipChildren();
      } else {
        picked[position] = valueOrNull(record, parser);
      }
    }
    return record.through(start, parser);
  }

  private static @Nullable JsonSlice valueOrNull(JsonSlice record, JsonParser parser) {
    return parser.hasToken(JsonToken.VALUE_NULL) ? null : record.currentValue(parser);
  }
}
