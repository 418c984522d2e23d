package io.github.sparkmixpanel.sandbox.report;

import tools.jackson.databind.node.ObjectNode;

/** A kind of report that the sandbox computes. */
sealed interface ComputedReport permits Insights, Funnel {

  /** The {@code series} of the reply. */
  ObjectNode series(ReportScope scope, History history);
}
