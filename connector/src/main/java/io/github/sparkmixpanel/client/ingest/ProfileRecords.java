package io.github.sparkmixpanel.client.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.auth.Secret;
import io.github.sparkmixpanel.client.context.UsageCounters;
import io.github.sparkmixpanel.client.context.UsageCounters.Counter;
import io.github.sparkmixpanel.client.http.ApiFamily;
import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.http.UploadReply;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.WriteOptions;
import io.github.sparkmixpanel.option.declared.WriteOptions.Operation;
import io.github.sparkmixpanel.support.json.CanonicalJson;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.support.json.JsonSlice;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Updates for {@code /engage} or, with a group key, for {@code /groups}. */
public record ProfileRecords(
    Secret token,
    Operation operation,
    @Nullable String groupKey,
    boolean sendsNulls,
    boolean ignoresAlias)
    implements RecordFormat {
  public static final String GROUP_ID = "group_id";

  /** Inside an update these would be stored as properties, and do nothing. */
  private static final List<String> BESIDE_AN_UPDATE =
      List.of(
          "$token",
          "$distinct_id",
          "$ip",
          "$ignore_time",
          "$ignore_alias",
          "$group_key",
          "$group_id");

  private static final String LAST_SEEN = "$last_seen";

  public static ProfileRecords of(Options options, Secret token) {
    Operation operation = options.get(WriteOptions.OPERATION);
    if (operation.accumulates() && !options.get(WriteOptions.ALLOW_REPEATS)) {
      throw options.invalid(
          WriteOptions.OPERATION,
          "a retry of a request or a task would do it twice. Use set or union, or set allow_repeats = true");
    }
    if (operation == Operation.APPEND && options.has(WriteOptions.GROUP_KEY)) {
      throw options.invalid(WriteOptions.OPERATION, "Mixpanel has it only for users; use union");
    }
    boolean sendsNulls = options.get(WriteOptions.SEND_NULLS);
    if (sendsNulls && operation != Operation.SET && operation != Operation.SET_ONCE) {
      throw options.invalid(
          WriteOptions.SEND_NULLS, "only set and set_once can store a null; leave it out");
    }
    // Deleting an alias would otherwise delete the profile that it was merged into.
    boolean ignoresAlias =
        options.find(WriteOptions.IGNORE_ALIAS).orElse(operation == Operation.DELETE);
    return new ProfileRecords(
        token,
        operation,
        options.find(WriteOptions.GROUP_KEY).orElse(null),
        sendsNulls,
        ignoresAlias);
  }

  @Override
  public String noun() {
    return groupKey == null ? "profile updates" : "group updates";
  }

  @Override
  public List<String> keyColumns(ObjectNode row) {
    return List.of(groupKey != null && row.has(GROUP_ID) ? GROUP_ID : DISTINCT_ID);
  }

  /**
   * Returns the names that no property may have. A profile that has one can still get rid of it.
   */
  public List<String> reservedNames() {
    return operation == Operation.UNSET || operation == Operation.DELETE
        ? List.of()
        : BESIDE_AN_UPDATE;
  }

  @Override
  public @Nullable EncodedRow encode(SourceRow source, UsageCounters usage) {
    ObjectNode row = source.columns();
    String idColumn = keyColumns(row).get(0);
    String id = Ids.nameIn(row, idColumn);
    if (id.isEmpty()) {
      throw new RowFault(idColumn + " is empty");
    }
    ObjectNode update = Json.object();
    if (groupKey == null) {
      update.put("$distinct_id", id);
    } else {
      update.put("$group_key", groupKey).put("$group_id", id);
    }
    // Or every profile would move to where the cluster is, and be last seen now.
    update.put("$ip", 0).put("$ignore_time", true);
    if (ignoresAlias) {
      update.put("$ignore_alias", true);
    }
    if (operation == Operation.DELETE) {
      return encoded(id, update.put("$delete", ""));
    }

    JsonNode change = operation == Operation.UNSET ? namesIn(row, usage) : valuesIn(row, usage);
    if (change instanceof ObjectNode values) {
      // A profile that was read may repeat its own id, which does no harm.
      RowProperties.refuseReserved(
          reservedNames().stream().filter(name -> !isOwnId(name, values, update)).toList(), values);
      ValueLimits.OF_PROFILES.check(values, usage);
    }
    return change.isEmpty() ? null : encoded(id, update.set(operator(), change));
  }

  /** Returns each property that a record sets, with its value in a form that can be compared. */
  public Map<String, String> settingsIn(byte[] record) {
    Map<String, String> settings = new HashMap<>();
    CanonicalJson.of(JsonSlice.of(Json.parse(record).get(operator()).toString()), settings::putAll);
    return settings;
  }

  @Override
  public byte[] signed(byte[] record) {
    byte[] start = ("{\"$token\":" + Json.quote(token.reveal()) + ",").getBytes(UTF_8);
    return ByteBuffer.allocate(start.length + record.length - 1)
        .put(start)
        .put(record, 1, record.length - 1)
        .array();
  }

  /** Gzip is not documented here, and so not used. */
  @Override
  public ApiRequest request(List<byte[]> records) {
    return ApiRequest.get(
            "A batch of " + noun() + " (" + records.size() + ")",
            ApiFamily.INGEST,
            groupKey == null ? "/engage" : "/groups")
        .with("ip", 0)
        .with("verbose", 1)
        .with("strict", 1)
        .carrying(
            new ApiRequest.Upload(
                "POST",
                "application/json",
                Bodies.array(records),
                /* isGzipped= */ false,
                /* carriesToken= */ true));
  }

  /** A bare 1 says only that some record was valid. */
  @Override
  public OptionalInt stored(UploadReply reply, int sent, int refused) {
    JsonNode json = reply.json();
    if (json.has("num_good_events")) {
      return json.get("num_good_events").intValueOpt();
    }
    return !reply.hasError() && json.path("status").asString("").matches("(?i)1|ok")
        ? OptionalInt.of(sent - refused)
        : OptionalInt.empty();
  }

  @Override
  public String ofRerun() {
    return operation.accumulates()
        ? "Writing them again would apply them twice, so first look in Mixpanel for what arrived."
        : "It is safe to write the same rows again. A rerun that leaves out a row or a column does not undo what it stored.";
  }

  /** Only a set can lose a value to another row, since requests keep no order. */
  private EncodedRow encoded(String id, ObjectNode update) {
    byte[] record = ValueLimits.toBytes(update);
    return operation == Operation.SET || operation == Operation.SET_ONCE
        ? new EncodedRow(ByteBuffer.wrap(record), id, EncodedRow.variantOf(record))
        : new EncodedRow(ByteBuffer.wrap(record), null, 0);
  }

  private String operator() {
    return "$" + Spelling.of(operation);
  }

  private static boolean isOwnId(String name, ObjectNode values, ObjectNode update) {
    return update.path(name).isString()
        && update.get(name).asString().equals(values.path(name).asString(""));
  }

  /**
   * Takes each column's name, whatever its value. {@code properties} may also be a list of names.
   */
  private JsonNode namesIn(ObjectNode row, UsageCounters usage) {
    ObjectNode named = row.path(PROPERTIES).isArray() ? Json.object() : inProperties(row, usage);
    if (row.path(PROPERTIES).isArray()) {
      row.get(PROPERTIES)
          .valueStream()
          .filter(JsonNode::isString)
          .forEach(name -> named.putNull(name.stringValue()));
    }
    RowProperties.addColumns(row, keyColumns(row), /* withNulls= */ true, named);
    return Json.array(named.propertyNames());
  }

  private ObjectNode valuesIn(ObjectNode row, UsageCounters usage) {
    ObjectNode given = inProperties(row, usage);
    if (sendsNulls) {
      // Such a null may be a value that did not fit its column, so properties wins.
      usage.add(
          Counter.OVERRULED_NULLS,
          row.propertyStream()
              .filter(column -> column.getValue().isNull() && given.hasNonNull(column.getKey()))
              .count());
    }
    RowProperties.addColumns(row, keyColumns(row), sendsNulls, given);
    ObjectNode values = Json.object();
    given.forEachEntry(
        (name, value) -> {
          if (sendsNulls || !value.isNull()) {
            values.set(name, operandOf(name, value));
          }
        });
    return operation == Operation.UNION ? values.removeIf(JsonNode::isEmpty) : values;
  }

  /** A profile that was read has its Last Seen here. Only a column of that name may change it. */
  private static ObjectNode inProperties(ObjectNode row, UsageCounters usage) {
    ObjectNode properties = RowProperties.ofColumn(row);
    if (properties.remove(LAST_SEEN) != null && !row.has(LAST_SEEN)) {
      usage.add(Counter.LAST_SEEN_LEFT_OUT, 1);
    }
    return properties;
  }

  private JsonNode operandOf(String name, JsonNode value) {
    if (operation == Operation.ADD && !value.isNumber()) {
      throw ValueLimits.fault(name, "is no number, so it cannot be added");
    }
    if ((operation == Operation.REMOVE || operation == Operation.APPEND) && value.isArray()) {
      throw ValueLimits.fault(
          name, "is a list, but " + Spelling.of(operation) + " takes one item; explode it");
    }
    if (operation != Operation.UNION) {
      return value;
    }
    List<JsonNode> items =
        value.isArray()
            ? value.valueStream().filter(item -> !item.isNull()).toList()
            : List.of(value);
    if (!items.stream().allMatch(item -> item.isString() || item.isNumber())) {
      throw ValueLimits.fault(
          name, "has an item that is neither text nor a number, which union cannot take");
    }
    return Json.array().addAll(items);
  }
}
