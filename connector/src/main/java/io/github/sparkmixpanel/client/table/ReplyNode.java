package io.github.sparkmixpanel.client.table;

import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.support.json.HeapBudget;
import io.github.sparkmixpanel.support.json.IsoTime;
import io.github.sparkmixpanel.support.json.Json;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * A value in a reply, with its path. Reading it as the wrong type fails with that path, where a
 * {@link JsonNode} would answer with zero or with nothing to iterate over.
 */
public final class ReplyNode {
  /** Marks the total of a level of segments, which would make a sum count everything twice. */
  public static final String OVERALL = "$overall";

  private static final Pattern NUMBER = Pattern.compile("-?\\d{1,30}(\\.\\d{1,30})?");

  /** What it takes to hold a field or an item while a list of them is sorted. */
  private static final int SORTED_BYTES = 128;

  private final String purpose;
  private final HeapBudget budget;
  private final @Nullable ReplyNode parent;
  private final String key;
  private final JsonNode json;

  private ReplyNode(
      String purpose, HeapBudget budget, @Nullable ReplyNode parent, String key, JsonNode json) {
    this.purpose = purpose;
    this.budget = budget;
    this.parent = parent;
    this.key = key;
    this.json = json;
  }

  public static ReplyNode root(String purpose, JsonNode reply) {
    return root(purpose, reply, new HeapBudget(purpose));
  }

  /** The same for one of several replies that share a budget. */
  public static ReplyNode root(String purpose, JsonNode reply, HeapBudget budget) {
    budget.charge(reply);
    return new ReplyNode(purpose, budget, null, "", reply);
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

  /** Returns the memory that is left for what is made from this reply. */
  public HeapBudget budget() {
    return budget;
  }

  public boolean isAbsent() {
    return json.isNull() || json.isMissingNode();
  }

  /** Returns a field of this object, which may be absent. */
  public ReplyNode get(String name) {
    require(json.isObject(), "an object");
    return new ReplyNode(purpose, budget, this, name, json.path(name));
  }

  /** Returns a field that has two spellings. */
  public ReplyNode get(String name, String otherName) {
    return get(json.has(otherName) ? otherName : name);
  }

  /** Returns an item of this list, which is absent past its end or if the list itself is. */
  public ReplyNode get(int index) {
    require(isAbsent() || json.isArray(), "a list");
    return new ReplyNode(purpose, budget, this, String.valueOf(index), json.path(index));
  }

  public List<ReplyNode> fields() {
    return fieldsNamed(name -> true);
  }

  /** Returns the fields to a caller that will hold them all at once. */
  public List<ReplyNode> fieldsToSort() {
    budget.requireRoom((long) json.size() * SORTED_BYTES);
    return fields();
  }

  /** Returns the fields of a level of segments, without their total. */
  public List<ReplyNode> segments() {
    return fieldsNamed(name -> !name.equals(OVERALL));
  }

  public List<ReplyNode> items() {
    require(json.isArray(), "a list");
    return onDemand(json.size(), this::get);
  }

  /** Returns the items to a caller that will hold them all at once. */
  public List<ReplyNode> itemsToSort() {
    budget.requireRoom((long) json.size() * SORTED_BYTES);
    return items();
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

  public @Nullable Double doubleOrNull() {
    return isAbsent() ? null : number().doubleValue();
  }

  public @Nullable Long longOrNull() {
    return isAbsent() ? null : whole(BigDecimal::longValueExact);
  }

  public @Nullable Integer intOrNull() {
    return isAbsent() ? null : whole(BigDecimal::intValueExact);
  }

  /** Reads the key as a date, with or without a time. */
  public IsoTime keyAsTime() {
    return IsoTime.parse(key).orElseThrow(() -> unexpected("the key should be a date"));
  }

  /** Returns the day of the key in the project's own zone. */
  public LocalDate keyAsDate() {
    return keyAsTime().local().toLocalDate();
  }

  public DataException unexpected(String fault) {
    return new DataException(
        "%s got a reply in an unexpected shape: at %s, %s.".formatted(purpose, place(), fault));
  }

  private List<ReplyNode> fieldsNamed(Predicate<String> wanted) {
    require(json.isObject(), "an object");
    List<String> names = json.propertyNames().stream().filter(wanted).toList();
    return onDemand(names.size(), i -> get(names.get(i)));
  }

  /** Makes each node when it is asked for: all at once, they could outweigh the reply. */
  private static List<ReplyNode> onDemand(int size, IntFunction<ReplyNode> node) {
    return new AbstractList<>() {
      @Override
      public ReplyNode get(int index) {
        return node.apply(Objects.checkIndex(index, size));
      }

      @Override
      public int size() {
        return size;
      }
    };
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
