package io.github.sparkmixpanel.sandbox;

import tools.jackson.databind.node.ObjectNode;

/** One stored user profile. */
public record Profile(String distinctId, ObjectNode properties) {}
