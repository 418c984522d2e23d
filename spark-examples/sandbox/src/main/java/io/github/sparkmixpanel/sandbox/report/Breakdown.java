package io.github.sparkmixpanel.sandbox.report;

import java.util.Optional;

/** Splits events by the value of a property. */
record Breakdown(ReportProperty property, Type type) {
  /** What the values are read as. */
  enum Type {
    STRING,
    NUMBER,
    BOOLEAN
  }

  static Breakdown of(Clause group) {
    // First, so that the refusal names the feature and not one of the fields that come with it.
    group.unused("cohorts", "behavior", "customPropertyId", "customProperty", "listItemGroup");
    group.only("value", "propertyName", "resourceType", "propertyType", "propertyDefaultType");
    ReportProperty property = ReportProperty.of(group, "value");
    Clause type = group.get("propertyType");
    group.get("propertyName").ifGiven().ifPresent(name -> name.oneOf(property.name()));
    group.get("propertyDefaultType").ifGiven().ifPresent(stored -> stored.oneOf(type.text()));
    return new Breakdown(property, type.oneOf(Type.values()));
  }

  String segmentOf(Occurrence event) {
    Optional<String> value =
        switch (type) {
          case STRING -> property.text(event);
          case NUMBER -> property.number(event).map(ReportProperty::plain);
          case BOOLEAN -> property.truth(event).map(String::valueOf);
        };
    return value.orElse("undefined");
  }
}
