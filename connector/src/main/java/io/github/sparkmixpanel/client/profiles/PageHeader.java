package io.github.sparkmixpanel.client.profiles;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * What a reply says about itself.
 *
 * @param count the profiles in it
 * @param total 0 if absent. Mixpanel's docs say it counts this reply; its client, all matches
 */
record PageHeader(
    @Nullable String sessionId, @Nullable Integer number, int pageSize, long total, int count)
    implements Serializable {

  static PageHeader of(JsonNode reply, int count) {
    String sessionId = reply.path("session_id").asString("");
    int pageSize = reply.path("page_size").asInt(0);
    return new PageHeader(
        reply.hasNonNull("session_id") && !sessionId.isEmpty() ? sessionId : null,
        reply.path("page").isInt() ? reply.path("page").intValue() : null,
        pageSize > 0 ? pageSize : Math.max(count, 1),
        reply.path("total").asLong(0),
        count);
  }
}
