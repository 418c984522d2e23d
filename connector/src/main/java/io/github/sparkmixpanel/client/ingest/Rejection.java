package io.github.sparkmixpanel.client.ingest;

import tools.jackson.databind.node.ObjectNode;

/**
 * A row that was not stored.
 *
 * @param row its columns, or only those that tell which it is
 */
public record Rejection(ObjectNode row, String reason, boolean isMixpanels) {}
