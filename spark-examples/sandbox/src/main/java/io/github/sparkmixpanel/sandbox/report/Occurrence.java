package io.github.sparkmixpanel.sandbox.report;

import java.time.Instant;
import tools.jackson.databind.JsonNode;

/** An event as a report sees it. */
public record Occurrence(String name, Instant time, String user, JsonNode properties) {}
