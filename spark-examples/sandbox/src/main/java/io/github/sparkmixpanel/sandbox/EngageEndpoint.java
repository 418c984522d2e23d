package io.github.sparkmixpanel.sandbox;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Profile queries: a first page opens a session, which is a snapshot of the matches. */
final class EngageEndpoint implements Endpoint {
  private static final int MAX_SESSIONS = 64;

  private final Project project;
  private final Shortfalls shortfalls;
  private final int pageSize;
  private final Map<String, List<Profile>> sessions = new LinkedHashMap<>();

  EngageEndpoint(Project project, Shortfalls shortfalls, int pageSize) {
    this.shortfalls = shortfalls;
    this.project = project;
    this.pageSize = pageSize;
  }

  @Override
  public Reply answer(Request request) {
    String page = request.parameter("page").orElse("0");
    if (!page.matches("\\d{1,6}")
        || (!page.equals("0") && request.parameter("session_id").isEmpty())) {
      throw new Refusal(400, "page must be a number, and above 0 it needs a session_id");
    }
    String session = request.parameter("session_id").orElseGet(() -> open(matches(request)));
    List<Profile> matches = find(session);
    Optional<Set<String>> wanted = request.texts("output_properties");
    ObjectNode reply = JsonNodeFactory.instance.objectNode().put("status", "ok");
    reply.put("page", Integer.parseInt(page)).put("page_size", pageSize);
    ArrayNode results =
        reply.put("session_id", session).put("total", matches.size()).putArray("results");
    matches.stream()
        .skip(Long.parseLong(page) * pageSize)
        .limit(pageSize)
        .forEach(
            profile -> {
              ObjectNode properties =
                  results
                      .addObject()
                      .put("$distinct_id", profile.distinctId())
                      .putObject("$properties")
                      .setAll(profile.properties());
              wanted.ifPresent(properties::retain);
            });
    return Reply.json(200, reply);
  }

  private List<Profile> matches(Request request) {
    for (String name : List.of("behaviors", "data_group_id")) {
      if (request.parameter(name).isPresent()) {
        throw new Refusal(400, "The " + name + " parameter is not supported by the sandbox");
      }
    }
    Where where = Where.of(request);
    Where cohort =
        Where.parse(
            request
                .json("filter_by_cohort")
                .map(c -> SavedCohort.withId(c.path("id").asLong(0)).where())
                .orElse("true"));
    Optional<Set<String>> ids =
        request.texts("distinct_ids").or(() -> request.parameter("distinct_id").map(Set::of));
    return project
        .profiles()
        .filter(profile -> ids.isEmpty() || ids.get().contains(profile.distinctId()))
        .filter(profile -> where.keeps(profile.properties()) && cohort.keeps(profile.properties()))
        .filter(shortfalls.ofNextAnswer())
        .toList();
  }

  private synchronized String open(List<Profile> matches) {
    if (sessions.size() == MAX_SESSIONS) {
      sessions.remove(sessions.keySet().iterator().next());
    }
    String id = UUID.randomUUID().toString();
    sessions.put(id, matches);
    return id;
  }

  private synchronized List<Profile> find(String session) {
    return Optional.ofNullable(sessions.get(session))
        .orElseThrow(() -> new Refusal(400, "Unknown session_id"));
  }
}
