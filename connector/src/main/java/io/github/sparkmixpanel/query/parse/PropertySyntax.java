package io.github.sparkmixpanel.query.parse;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toMap;

import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.query.InlineProperty;
import io.github.sparkmixpanel.query.NamedProperty;
import io.github.sparkmixpanel.query.Property;
import io.github.sparkmixpanel.query.PropertyType;
import io.github.sparkmixpanel.query.ResourceType;
import io.github.sparkmixpanel.query.SavedProperty;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.StringNode;

/** Reads and writes a {@link Property} as options spell it. */
public final class PropertySyntax {
  static final int MAX_FORMULA_CHARS = 20_000;

  /** A formula's inputs have their own words for a {@link ResourceType}. */
  enum InputSource {
    EVENT,
    USER;

    static InputSource of(ResourceType type) {
      return type == ResourceType.PEOPLE ? USER : EVENT;
    }
  }

  private PropertySyntax() {}

  static Property read(OptionValue value) {
    if (!value.isObject()) {
      return Property.named(value.name());
    }
    if (!value.has("custom_property_id")) {
      return inline(value);
    }
    value.allowOnly("custom_property_id");
    OptionValue id = value.get("custom_property_id");
    id.require(
        id.json().isIntegralNumber() && id.json().canConvertToLong() && id.json().asLong() > 0,
        Code.CP1_INVALID_ID,
        "give a positive whole number");
    return Property.saved(id.id());
  }

  public static JsonNode write(Property property) {
    if (property instanceof SavedProperty saved) {
      return JsonFields.none().put("custom_property_id", saved.id()).toJson();
    }
    if (!(property instanceof InlineProperty inline)) {
      return StringNode.valueOf(((NamedProperty) property).name());
    }
    return JsonFields.none()
        .put("formula", inline.formula())
        .put("inputs", inputs(inline, "name", "resource_type"))
        .put("property_type", inline.type())
        .put("resource_type", inline.resourceType())
        .toJson();
  }

  /** Options and requests differ only in two field names. */
  public static JsonFields inputs(InlineProperty inline, String nameField, String sourceField) {
    JsonFields inputs = JsonFields.none();
    inline
        .inputs()
        .forEach(
            (letter, input) ->
                inputs.put(
                    letter,
                    JsonFields.none()
                        .put(nameField, input.name())
                        .put("type", input.type())
                        .put(sourceField, InputSource.of(input.resourceType()))));
    return inputs;
  }

  static PropertyType scalarType(OptionValue value) {
    return value.isPresent() ? value.choice(PropertyType.scalars()) : PropertyType.STRING;
  }

  static ResourceType resourceTypeIn(OptionValue object) {
    return object.get("resource_type").choiceOr(ResourceType.EVENTS);
  }

  private static InlineProperty inline(OptionValue value) {
    value.allowOnly("formula", "inputs", "property_type", "resource_type", "custom_property_id");
    OptionValue formula = value.get("formula");
    formula.require(!formula.isBlank(), Code.CP2_EMPTY_FORMULA, "give a formula such as A * B");
    String text = formula.text();
    formula.require(
        text.codePointCount(0, text.length()) <= MAX_FORMULA_CHARS,
        Code.CP5_FORMULA_TOO_LONG,
        "keep it within 20,000 characters");
    OptionValue inputs = value.get("inputs");
    inputs.require(
        inputs.isObject() && !inputs.json().isEmpty(),
        Code.CP3_EMPTY_INPUTS,
        "give at least one input, such as {\"A\": {\"name\": \"price\"}}");
    return new InlineProperty(
        text,
        inputs.json().propertyNames().stream()
            .collect(toMap(letter -> letter, letter -> input(letter, inputs.get(letter)))),
        value.get("property_type").orNull(PropertySyntax::scalarType),
        resourceTypeIn(value));
  }

  private static InlineProperty.Input input(String letter, OptionValue value) {
    value.allowOnly("name", "type", "resource_type");
    OptionValue name = value.get("name");
    name.require(!name.isBlank(), Code.CP6_EMPTY_INPUT_NAME, "name the property to read");
    boolean ofUser = value.get("resource_type").choiceOr(InputSource.EVENT) == InputSource.USER;
    InlineProperty.Input input =
        new InlineProperty.Input(
            name.name(),
            value.get("type").choiceOr(PropertyType.STRING),
            ofUser ? ResourceType.PEOPLE : ResourceType.EVENTS);
    value.require(
        letter.matches("[A-Z]"), Code.CP4_INVALID_INPUT_KEY, "use one capital, A to Z, as its key");
    return input;
  }

  /** An inline property's own type wins over that of the filter or breakdown around it. */
  public static PropertyType typeOf(Property property, PropertyType otherwise) {
    return property instanceof InlineProperty inline
        ? requireNonNullElse(inline.type(), otherwise)
        : otherwise;
  }
}
