package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A custom property that is defined in the query. Start with {@link Property#formula}. */
public record InlineProperty(
    String formula,
    @Internal Map<String, Input> inputs,
    @Nullable PropertyType type,
    ResourceType resourceType)
    implements Property {
  @Internal
  public record Input(String name, PropertyType type, ResourceType resourceType) {}

  public InlineProperty {
    inputs = Collections.unmodifiableMap(new TreeMap<>(inputs));
  }

  /** Lets a letter stand for an event property. */
  public InlineProperty input(String letter, String name, PropertyType inputType) {
    return with(letter, new Input(name, inputType, ResourceType.EVENTS));
  }

  /** Lets a letter stand for a profile property. */
  public InlineProperty userInput(String letter, String name, PropertyType inputType) {
    return with(letter, new Input(name, inputType, ResourceType.PEOPLE));
  }

  /** Sets the type of the result, which overrides that of a filter or breakdown. */
  public InlineProperty type(PropertyType newType) {
    return new InlineProperty(formula, inputs, newType, resourceType);
  }

  public InlineProperty resourceType(ResourceType newResourceType) {
    return new InlineProperty(formula, inputs, type, newResourceType);
  }

  private InlineProperty with(String letter, Input input) {
    Map<String, Input> more = new TreeMap<>(inputs);
    more.put(letter, input);
    return new InlineProperty(formula, more, type, resourceType);
  }
}
