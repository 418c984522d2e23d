package io.github.sparkmixpanel.spark.compute;

import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.support.json.Envelope;
import io.github.sparkmixpanel.support.json.EnvelopeReader;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.support.json.JsonSlice;
import io.github.sparkmixpanel.support.json.MalformedJsonException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.apache.spark.sql.api.java.UDF1;
import org.jspecify.annotations.Nullable;

/**
 * Cuts an event's properties down to those that a report needs, so that the rest is not shuffled.
 * Each task has its own copy.
 */
final class PropertyPicker implements UDF1<@Nullable String, @Nullable String> {
  private static final long serialVersionUID = 1;
  private static final Pattern NOT_TEXT =
      Pattern.compile("-?\\d+(\\.\\d+)?|true|false|\\[.*]|\\{.*}", Pattern.DOTALL);

  private final ArrayList<String> names;
  private final boolean valuesAreText;
  private transient @Nullable EnvelopeReader reader;

  /** A map's values are all text, so one that reads as other JSON is taken for that. */
  PropertyPicker(Collection<String> names, boolean valuesAreText) {
    this.names = new ArrayList<>(names);
    this.valuesAreText = valuesAreText;
  }

  @Override
  public @Nullable String call(@Nullable String properties) {
    if (properties == null || properties.isBlank()) {
      return null;
    }
    Envelope all = read(properties);
    StringJoiner picked = new StringJoiner(",", "{", "}");
    for (int i = 0; i < names.size(); i++) {
      JsonSlice value = all.picked(i);
      if (value != null) {
        picked.add(
            Json.quote(names.get(i)) + ":" + (valuesAreText ? retyped(value) : value.json()));
      }
    }
    return picked.toString();
  }

  private Envelope read(String properties) {
    reader = reader == null ? new EnvelopeReader("", "p", names) : reader;
    try {
      Envelope envelope = reader.read(JsonSlice.of("{\"p\":" + properties + "}"));
      if (envelope.body() == null && !properties.equals("null")) {
        throw MalformedJsonException.whole("it is not a JSON object");
      }
      return envelope;
    } catch (MalformedJsonException e) {
      throw new DataException(
          "A row of the source has properties that cannot be read: %s. Mend it, or filter it out in a view."
              .formatted(e.getMessage()));
    }
  }

  private static String retyped(JsonSlice value) {
    String text = value.text();
    return NOT_TEXT.matcher(text).matches() && Json.tryParse(text).isPresent()
        ? text
        : value.json();
  }
}
