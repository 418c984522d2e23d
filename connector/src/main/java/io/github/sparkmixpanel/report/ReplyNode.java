package io.github.sparkmixpanel.report;

import io.github.sparkmixpanel.api.ApiRequest;
import io.github.sparkmixpanel.api.MixpanelClient;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.json.IsoTime;
import io.github.sparkmixpanel.json.Json;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * A value in a reply, which knows its place. Asking for what it is not fails with that place, where
 * a {@link JsonNode} would answer with zero or with nothing to iterate over.
 */
public final class ReplyNode {
  /** Marks the total of a level of segments, which would make a sum count everything twice. */
  private static final String OVERALL = "$overall";

  private static final Pattern NUMBER = Pattern.compile("-?\\d{1,30}(\\.\\d{1,30})?");

  private final String purpose;
  private final @Nullable ReplyNode parent;
  private final String key;
  private final JsonNode json;

  private ReplyNode(String purpose, @Nullable ReplyNode parent, String key, JsonNode json) {
    this.purpose = purpose;
    this.parent = parent;
    this.key = key;
    this.json = json;
  }

  public static ReplyNode root(String purpose, JsonNode reply) {
    return new ReplyNode(purpose, null, "", reply);
  }

  public static ReplyNode fetch(MixpanelClient client, ApiRequest request) {
    return root(request.purpose(), client.fetchJson(request));
  }

  /** Returns the name under which its object holds this value. */
  public String key() {
    return key;
  }

  public JsonNode json() {
    return json;
  }

  public boolean isAbsent() {
    return json.isNull() || json.isMissingNode();
  }

  /** Returns a field of this object, which may be absent. */
  public ReplyNode get(String name) {
    require(json.isObject(), "an object");
    return new ReplyNode(purpose, this, name, json.path(name));
  }

  /** Returns a field that has two spellings. */
  ReplyNode get(String name, String otherName) {
    return get(json.has(otherName) ? otherName : name);
  }

  /** Returns an item of this list, which is absent past its end or if the list itself is. */
  ReplyNode get(int index) {
    require(isAbsent() || json.isArray(), "a list");
    return new ReplyNode(purpose, this, String.valueOf(index), json.path(index));
  }

  public List<ReplyNode> fields() {
    require(json.isObject(), "an object");
    return json.propertyNames().stream().map(this::get).toList();
  }

  /** Returns the fields of a level of segments, without their total. */
  List<ReplyNode> segments() {
    return fields().stream().filter(field -> !field.key.equals(OVERALL)).toList();
  }

  public List<ReplyNode> items() {
    require(json.isArray(), "a list");
    return IntStream.range(0, json.size()).mapToObj(this::get).toList();
  }

  public List<ReplyNode> itemsIfAny() {
    return isAbsent() ? List.of() : items();
  }

  public String text() {
    require(json.isString(), "text");
    return json.asString();
  }

  public @Nullable String textOrNull() {
    return isAbsent() ? null : text();
  }

  public @Nullable Boolean booleanOrNull() {
    require(isAbsent() || json.isBoolean(), "true or false");
    return isAbsent() ? null : json.asBoolean();
  }

  @Nullable Double doubleOrNull() {
    return isAbsent() ? null : number().doubleValue();
  }

  public @Nullable Long longOrNull() {
    return isAbsent() ? null : whole(BigDecimal::longValueExact);
  }

  @Nullable Integer intOrNull() {
    return isAbsent() ? null : whole(BigDecimal::intValueExact);
  }

  /** Reads the key as a date, with or without a time. */
  IsoTime keyAsTime() {
    return IsoTime.parse(key).orElseThrow(() -> unexpected("the key should be a date"));
  }

  /** Returns the day of the key in the project's own zone. */
  LocalDate keyAsDate() {
    return keyAsTime().local().toLocalDate();
  }

  public DataException unexpected(String fault) {
    return new DataException(
        "%s got a reply in an unexpected shape: at %s, %s.".formatted(purpose, place(), fault));
  }

  /** Flows write their counts as text. */
  private BigDecimal number() {
    if (json.isString() && NUMBER.matcher(json.asString()).matches()) {
      return new BigDecimal(json.asString());
    }
    require(json.isNumber(), "a number");
    return json.decimalValue();
  }

  private <T> T whole(Function<BigDecimal, T> exactly) {
    try {
      return exactly.apply(number());
    } catch (ArithmeticException inexact) {
      throw unexpected("expected a whole number in range but found " + number());
    }
  }

  private void require(boolean holds, String expected) {
    if (!holds) {
      throw unexpected("expected " + expected + " but found " + kind());
    }
  }

  private String kind() {
    return switch (json.getNodeType()) {
      case OBJECT -> "an object";
      case ARRAY -> "a list";
      case STRING -> "text";
      case NUMBER -> "a number";
      case MISSING -> "nothing";
      default -> json.toString();
    };
  }

  private String place() {
    if (parent == null) {
      return "reply";
    }
    return parent.place() + (parent.json.isObject() ? Json.array().add(key) : "[" + key + "]");
  }
}
