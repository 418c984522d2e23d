package io.github.sparkmixpanel.client.files;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.client.export.ExportDecoding;
import io.github.sparkmixpanel.client.export.ExportedEvent;
import io.github.sparkmixpanel.client.export.RecordDecoder;
import io.github.sparkmixpanel.support.json.Envelope;
import io.github.sparkmixpanel.support.json.EnvelopeReader;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.support.json.JsonSlice;
import io.github.sparkmixpanel.support.json.JsonSlice.Kind;
import io.github.sparkmixpanel.support.json.MalformedJsonException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Decodes a file's events: lines of the raw export, and of Data Pipelines. */
public final class EventLines implements RecordDecoder<ExportedEvent> {
  private static final String NAME = "event_name";
  private static final String PROPERTIES = "properties";

  /** The raw export has these of a pipeline's columns among the properties, with a $. */
  private static final Set<String> RESERVED = Set.of("insert_id", "device_id", "user_id");

  private final EnvelopeReader reader;
  private final String file;

  public EventLines(ExportDecoding decoding, String file) {
    this.reader = decoding.newReader();
    this.file = file;
  }

  @Override
  public ExportedEvent decode(JsonSlice line) throws MalformedJsonException {
    Envelope raw = reader.read(line);
    if (raw.label() == null) {
      Map<String, JsonSlice> columns = line.members();
      RecordKind.EVENT.refuseOthers(columns.keySet());
      if (columns.containsKey(NAME)) {
        return ExportedEvent.of(reader.read(asRaw(columns))).inFile(file, /* isUtc= */ true);
      }
    }
    return ExportedEvent.of(raw).inFile(file, /* isUtc= */ false);
  }

  /** Moves a pipeline's columns into the properties, so that the event gets the raw one's id. */
  private static JsonSlice asRaw(Map<String, JsonSlice> columns) throws MalformedJsonException {
    JsonSlice name = requireNonNull(columns.remove(NAME));
    JsonSlice properties = objectIn(columns.remove(PROPERTIES));
    columns.values().removeIf(value -> value.kind() == Kind.NULL);
    Map<String, JsonSlice> lifted = new LinkedHashMap<>();
    columns.forEach(
        (column, value) -> lifted.put(RESERVED.contains(column) ? "$" + column : column, value));

    StringJoiner members = new StringJoiner(",", "{", "}");
    lifted.forEach((property, value) -> members.add(Json.quote(property) + ":" + value.json()));
    List<JsonSlice> own = properties.items();
    for (int i = 0; i < own.size(); i += 2) {
      JsonSlice column = lifted.get(own.get(i).text());
      if (column == null) {
        members.add(own.get(i).json() + ":" + own.get(i + 1).json());
      } else if (!column.text().equals(own.get(i + 1).text())) {
        members.add(Json.quote(PROPERTIES + "." + own.get(i).text()) + ":" + own.get(i + 1).json());
      }
    }
    return JsonSlice.of("{\"event\":" + name.json() + ",\"properties\":" + members + "}");
  }

  /** A warehouse that exports its JSON column writes it as a string. */
  private static JsonSlice objectIn(@Nullable JsonSlice properties) throws MalformedJsonException {
    if (properties == null || properties.kind() == Kind.NULL) {
      return JsonSlice.of("{}");
    }
    if (properties.kind() == Kind.OBJECT) {
      return properties;
    }
    String text = properties.text().strip();
    if (Json.tryParse(text).filter(JsonNode::isObject).isEmpty()) {
      throw MalformedJsonException.whole("its \"properties\" is not an object");
    }
    return JsonSlice.of(text);
  }
}
