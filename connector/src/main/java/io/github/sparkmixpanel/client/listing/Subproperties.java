package io.github.sparkmixpanel.client.listing;

import static io.github.sparkmixpanel.client.table.ResultType.STRING;
import static io.github.sparkmixpanel.client.table.ResultType.STRING_ARRAY;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.table.ReplyNode;
import io.github.sparkmixpanel.client.table.ResultTable;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.support.json.HeapBudget;
import io.github.sparkmixpanel.support.json.IsoTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/**
 * The keys inside a property that holds a list of objects, as a sample of its values shows them.
 */
record Subproperties(ApiRequest request) implements Listing {
  private static final int SAMPLE_VALUES = 5;

  /** The memory that a key and its row take. */
  private static final int KEY_BYTES = 400;

  private static final ListingColumns<Key> LAYOUT =
      ListingColumns.of(STRING.named("name"), Key::name)
          .and(STRING.named("type"), Key::type)
          .and(STRING_ARRAY.named("sample_values"), Key::samples);

  /** A key and its plain values: no filter or breakdown can reach into a nested one. */
  private record Key(String name, List<JsonNode> values) {
    boolean isMixed() {
      return values.stream().map(JsonNode::getNodeType).distinct().count() > 1;
    }

    String type() {
      if (values.stream().allMatch(JsonNode::isBoolean)) {
        return "boolean";
      }
      if (values.stream().allMatch(JsonNode::isNumber)) {
        return "number";
      }
      return values.stream()
              .allMatch(value -> value.stringValueOpt().flatMap(IsoTime::parse).isPresent())
          ? "datetime"
          : "string";
    }

    List<String> samples() {
      return values.stream().map(PropertyListings::asText).distinct().limit(SAMPLE_VALUES).toList();
    }
  }

  @Override
  public ListingColumns<?> layout() {
    return LAYOUT;
  }

  @Override
  public ResultTable fetch(MixpanelClient client) {
    ReplyNode reply = ReplyNode.fetch(client, request);
    List<ReplyNode> sample = reply.items();
    List<JsonNode> objects = sample.stream().flatMap(Subproperties::objectsIn).toList();
    List<Key> keys = keysOf(objects, reply.budget());
    RequestContext context = client.context();
    if (objects.isEmpty() && !sample.isEmpty()) {
      context.warn(
          request.purpose() + " found no object in any of them, so there are no subproperties.");
    }
    warnOf(context, keys, Key::isMixed, "have values of several types, and are listed as string");
    warnOf(
        context,
        keys,
        key -> key.values().isEmpty(),
        "hold only nulls, lists or objects, and are left out");
    return LAYOUT.table(keys.stream().filter(key -> !key.values().isEmpty()));
  }

  /** A value is an object or a list of them, usually written as JSON text. */
  private static Stream<JsonNode> objectsIn(ReplyNode value) {
    JsonNode parsed = value.json();
    if (parsed.isString()) {
      try {
        parsed = value.budget().parse(value.text().getBytes(UTF_8));
      } catch (JacksonException plainText) {
        return Stream.empty();
      }
    }
    return (parsed.isArray() ? parsed.valueStream() : Stream.of(parsed)).filter(JsonNode::isObject);
  }

  private static List<Key> keysOf(List<JsonNode> objects, HeapBudget budget) {
    Map<String, Key> keys = new TreeMap<>();
    for (JsonNode object : objects) {
      object.forEachEntry(
          (name, value) -> {
            budget.charge(keys.containsKey(name) ? 0 : KEY_BYTES);
            Key key = keys.computeIfAbsent(name, absent -> new Key(name, new ArrayList<>()));
            if (value.isValueNode() && !value.isNull()) {
              key.values().add(value);
            }
          });
    }
    return List.copyOf(keys.values());
  }

  private static void warnOf(
      RequestContext context, List<Key> keys, Predicate<Key> affected, String fault) {
    List<String> names = keys.stream().filter(affected).map(Key::name).toList();
    if (!names.isEmpty()) {
      context.warn(
          "The subproperties %s %s.".formatted(Option.quote(String.join(", ", names)), fault));
    }
  }
}
