package io.github.sparkmixpanel.sandbox.report;

/** The maths of a numeric property. */
enum Aggregate {
  TOTAL("Sum"),
  AVERAGE("Average"),
  MIN("Minimum"),
  MAX("Maximum");

  private final String label;

  Aggregate(String label) {
    this.label = label;
  }

  String labelFor(ReportProperty property) {
    return label + " of " + property.name();
  }
}
