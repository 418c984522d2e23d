package io.github.sparkmixpanel.query;

/** A property that must have the same value in every step of a funnel. */
public record HoldingConstant(String property, ResourceType resourceType) {
  public static HoldingConstant of(String eventProperty) {
    return new HoldingConstant(eventProperty, ResourceType.EVENTS);
  }

  public static HoldingConstant ofUser(String profileProperty) {
    return new HoldingConstant(profileProperty, ResourceType.PEOPLE);
  }
}
