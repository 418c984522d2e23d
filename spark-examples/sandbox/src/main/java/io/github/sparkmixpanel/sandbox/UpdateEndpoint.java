package io.github.sparkmixpanel.sandbox;

import java.math.BigDecimal;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * {@code /engage} and {@code /groups}. As in Mixpanel, an error comes in a 200, and a wrong token
 * is none.
 */
record UpdateEndpoint(Project project, boolean isOfGroups) implements Endpoint {
  private static final List<String> OPERATIONS =
      List.of("$set", "$set_once", "$union", "$remove", "$unset", "$delete", "$add", "$append");

  @Override
  public Reply answer(Request request) {
    List<JsonNode> records = IngestRoutes.records(request);
    List<JsonNode> valid = records.stream().filter(this::isValid).toList();
    valid.stream()
        .filter(record -> record.get("$token").stringValue().equals(Sandbox.PROJECT_TOKEN))
        .forEach(record -> store(IngestRoutes.cut(record), request));
    if (!request.parameter("verbose").equals(Optional.of("1"))) {
      return Reply.json(200, JsonNodeFactory.instance.numberNode(valid.isEmpty() ? 0 : 1));
    }
    boolean isWhole = valid.size() == records.size();
    return Reply.json(
        200,
        JsonNodeFactory.instance
            .objectNode()
            .put("status", isWhole ? 1 : 0)
            .put("error", isWhole ? null : "some updates are not valid")
            .put("num_good_events", valid.size()));
  }

  private boolean isValid(JsonNode record) {
    List<String> named = OPERATIONS.stream().filter(record::has).toList();
    List<String> ids =
        isOfGroups
            ? List.of("$token", "$group_key", "$group_id")
            : List.of("$token", "$distinct_id");
    if (named.size() != 1
        || ids.stream().anyMatch(id -> record.path(id).stringValueOpt().orElse("").isEmpty())) {
      return false;
    }
    JsonNode operand = record.get(named.get(0));
    return switch (named.get(0)) {
      case "$delete" -> true;
      case "$unset" -> operand.isArray() && !operand.isEmpty();
      case "$union" ->
          operand.isObject()
              && operand.valueStream().allMatch(list -> list.isArray() && !list.isEmpty());
      case "$add" -> operand.isObject() && operand.valueStream().allMatch(JsonNode::isNumber);
      case "$append" -> operand.isObject() && !isOfGroups;
      default -> operand.isObject();
    };
  }

  private void store(JsonNode record, Request request) {
    String operation = OPERATIONS.stream().filter(record::has).findAny().orElseThrow();
    ObjectNode aside = JsonNodeFactory.instance.objectNode();
    if (!isOfGroups && !record.has("$ip") && !request.parameter("ip").equals(Optional.of("0"))) {
      aside.put("$city", ImportEndpoint.SENDERS_CITY);
    }
    if (!isOfGroups && !record.path("$ignore_time").asBoolean(false)) {
      aside.put(
          "$last_seen",
          project.clock().instant().truncatedTo(ChronoUnit.SECONDS).toString().replace("Z", ""));
    }
    project
        .written(isOfGroups ? record.get("$group_key").stringValue() : "")
        .add(
            record.get(isOfGroups ? "$group_id" : "$distinct_id").stringValue(),
            before ->
                operation.equals("$delete")
                    ? Optional.empty()
                    : Optional.of(
                        updated(
                                before.orElseGet(JsonNodeFactory.instance::objectNode).deepCopy(),
                                operation,
                                record.get(operation))
                            .setAll(aside)));
  }

  private static ObjectNode updated(ObjectNode profile, String operation, JsonNode operand) {
    if (operation.equals("$unset")) {
      return profile.without(operand.valueStream().map(JsonNode::asString).toList());
    }
    operand.forEachEntry(
        (name, value) -> profile.set(name, combined(profile.path(name), operation, value)));
    return profile;
  }

  private static JsonNode combined(JsonNode old, String operation, JsonNode value) {
    ArrayNode list = JsonNodeFactory.instance.arrayNode();
    return switch (operation) {
      case "$set_once" -> old.isMissingNode() ? value : old;
      case "$add" -> list.numberNode(value.decimalValue().add(old.asDecimal(BigDecimal.ZERO)));
      case "$append" -> list.addAll(old.valueStream().toList()).add(value);
      case "$union" ->
          list.addAll(Stream.concat(old.valueStream(), value.valueStream()).distinct().toList());
      case "$remove" -> list.addAll(old.valueStream().filter(item -> !item.equals(value)).toList());
      default -> value;
    };
  }
}
