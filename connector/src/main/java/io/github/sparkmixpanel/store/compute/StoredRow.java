package io.github.sparkmixpanel.store.compute;

import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.query.compute.source.MapValues;
import io.github.sparkmixpanel.query.compute.source.PropertyPlan;
import io.github.sparkmixpanel.query.compute.source.ReadPlan;
import io.github.sparkmixpanel.query.compute.source.SortedRow;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.support.json.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A row of {@link SortedRowsSql#sorted}. */
record StoredRow(
    String user,
    int phase,
    long micros,
    String insertId,
    String name,
    String sentId,
    JsonNode properties)
    implements SortedRow<StoredRow> {
  static Database.Reader<StoredRow> reader(ReadPlan plan) {
    PropertyPlan ofEvents = plan.eventProperties();
    PropertyPlan ofProfiles = plan.profiles().isPresent() ? plan.profileProperties() : ofEvents;
    return row -> {
      int phase = row.getInt(2);
      JsonNode picked = picked(row.getString(8), phase == PROFILE ? ofProfiles : ofEvents);
      return new StoredRow(
          row.getString(1),
          phase,
          row.getLong(3),
          row.getString(4),
          row.getString(5),
          row.getString(6),
          PropertyPlan.merged(parsed(row.getString(7)), picked));
    };
  }

  @Override
  public boolean hasUserOf(StoredRow other) {
    return user.equals(other.user);
  }

  @Override
  public boolean isCopyOf(StoredRow other) {
    return !insertId.isEmpty()
        && micros == other.micros
        && phase == other.phase
        && List.of(user, insertId, name, sentId)
            .equals(List.of(other.user, other.insertId, other.name, other.sentId));
  }

  private static JsonNode picked(@Nullable String array, PropertyPlan plan) {
    JsonNode values = parsed(array);
    ObjectNode picked = Json.object();
    for (int i = 0; i < values.size(); i++) {
      JsonNode value = values.get(i);
      picked.set(
          plan.inProperties().get(i),
          value.isString() && plan.picksText() ? MapValues.typed(value.stringValue()) : value);
    }
    return picked.removeNulls();
  }

  private static JsonNode parsed(@Nullable String json) {
    try {
      return json == null ? Json.object() : Json.parse(json);
    } catch (JacksonException e) {
      throw new DataException(
          "A row of the source has properties that are not valid JSON, such as a bare NaN. Mend it, or filter it out in a view.");
    }
  }
}
