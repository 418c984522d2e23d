package io.github.sparkmixpanel.spark.compute;

import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.query.compute.PropertyValues;
import io.github.sparkmixpanel.query.compute.source.MapValues;
import io.github.sparkmixpanel.query.compute.source.PropertyPlan;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.Envelope;
import io.github.sparkmixpanel.support.json.EnvelopeReader;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.support.json.JsonSlice;
import io.github.sparkmixpanel.support.json.MalformedJsonException;
import java.util.ArrayList;
import java.util.StringJoiner;
import org.apache.spark.sql.api.java.UDF1;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.NullNode;

/**
 * Cuts an event's properties down to those that a report needs, so that the rest is not shuffled.
 * Each task has its own copy.
 */
final class PropertyPicker implements UDF1<@Nullable String, @Nullable String> {
  private static final long serialVersionUID = 1;
  private final ArrayList<String> names;
  private final boolean valuesAreText;
  private transient @Nullable EnvelopeReader reader;

  PropertyPicker(PropertyPlan plan) {
    this.names = new ArrayList<>(plan.inProperties());
    this.valuesAreText = plan.picksText();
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
        picked.add(Json.quote(names.get(i)) + ":" + jsonOf(value));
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

  /** Returns the one property of its plan as an id, or a list of ids as JSON. */
  @Nullable String idIn(@Nullable String properties) {
    JsonSlice picked =
        properties == null || properties.isBlank() ? null : read(properties).picked(0);
    JsonNode value = picked == null ? NullNode.getInstance() : Json.parse(jsonOf(picked));
    if (value.isArray()) {
      return Json.array(Lists.map(PropertyValues.items(value), PropertyValues::text)).toString();
    }
    return value.isNull() ? null : PropertyValues.text(value);
  }

  private String jsonOf(JsonSlice value) {
    return valuesAreText && value.json().startsWith("\"")
        ? MapValues.typed(value.text()).toString()
        : value.json();
  }
}
