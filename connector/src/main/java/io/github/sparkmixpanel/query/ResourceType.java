package io.github.sparkmixpanel.query;

/** Whether a property belongs to the event or to the user's profile. */
public enum ResourceType {
  EVENTS,
  PEOPLE
}
