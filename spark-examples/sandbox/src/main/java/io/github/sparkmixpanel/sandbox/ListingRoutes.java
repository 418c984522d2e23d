package io.github.sparkmixpanel.sandbox;

import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The routes that list what the project holds. */
final class ListingRoutes {
  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;
  private static final String QUERY = "/api/query/";
  private static final String WORKSPACE = "/api/app/workspaces/" + Sandbox.WORKSPACE_ID;

  private ListingRoutes() {}

  static List<Route> of(Project project, RateLimiter queries) {
    EventListings events = new EventListings(project);
    Stream<Route> ofData =
        Stream.of(
            new Route("GET", QUERY + "events/names", queries, events::names),
            new Route("GET", QUERY + "events/properties/top", queries, events::properties),
            new Route("GET", QUERY + "events/properties/values", queries, events::values),
            new Route(
                "GET", QUERY + "engage/properties", queries, request -> profileProperties(project)),
            new Route("POST", QUERY + "cohorts/list", queries, request -> cohorts(project)),
            new Route(
                "GET",
                QUERY + "funnels/list",
                queries,
                request -> Reply.json(200, JSON.arrayNode())));
    // Nothing can be saved in the sandbox, so these are truly empty.
    Stream<Route> ofSavedThings =
        Stream.of(
                ProjectPath.ANY_PROJECT + "/annotations",
                ProjectPath.ANY_PROJECT + "/bookmarks",
                ProjectPath.ANY_PROJECT + "/custom_properties/",
                WORKSPACE + "/bookmarks",
                WORKSPACE + "/custom_properties/")
            .map(
                path ->
                    Route.unlimited(
                        "GET", path, Audience.ACCOUNT, request -> Reply.results(JSON.arrayNode())));
    return Stream.concat(ofData, ofSavedThings).toList();
  }

  private static Reply profileProperties(Project project) {
    ObjectNode types = JSON.objectNode();
    project
        .profiles()
        .flatMap(profile -> profile.properties().propertyStream())
        .filter(property -> !property.getValue().isNull())
        .forEach(
            property ->
                types.putObject(property.getKey()).put("type", typeOf(property.getValue())));
    return Reply.results(types);
  }

  private static String typeOf(JsonNode value) {
    return switch (value.getNodeType()) {
      case NUMBER -> "number";
      case BOOLEAN -> "boolean";
      case ARRAY -> "list";
      case OBJECT -> "object";
      default ->
          value.asString().matches("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d.*")
              ? "datetime"
              : "string";
    };
  }

  private static Reply cohorts(Project project) {
    List<Profile> profiles = project.profiles().toList();
    ArrayNode cohorts = JSON.arrayNode();
    for (SavedCohort cohort : SavedCohort.ALL) {
      Where members = Where.parse(cohort.where());
      cohorts
          .addObject()
          .put("id", cohort.id())
          .put("name", cohort.name())
          .put("description", cohort.where())
          .put(
              "count",
              profiles.stream().filter(profile -> members.keeps(profile.properties())).count())
          .put("created", "2025-01-01 00:00:00")
          .put("is_visible", 1)
          .put("project_id", Long.parseLong(Sandbox.PROJECT_ID));
    }
    return Reply.json(200, cohorts);
  }
}
