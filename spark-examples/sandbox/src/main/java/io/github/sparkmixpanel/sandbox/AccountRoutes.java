package io.github.sparkmixpanel.sandbox;

import static io.github.sparkmixpanel.sandbox.Audience.ACCOUNT;

import java.util.List;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The routes that tell an account who it is and what it can reach. */
final class AccountRoutes {
  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;
  private static final int USER_ID = 1001;
  private static final int ORGANIZATION_ID = 2001;

  private AccountRoutes() {}

  static List<Route> all() {
    return List.of(
        Route.unlimited("GET", "/api/app/me", ACCOUNT, request -> Reply.results(me())),
        Route.unlimited(
            "GET",
            ProjectPath.ANY_PROJECT + "/workspaces/public",
            ACCOUNT,
            request -> Reply.results(JSON.arrayNode().add(workspace()))));
  }

  private static ObjectNode me() {
    ObjectNode me =
        JSON.objectNode()
            .put("user_id", USER_ID)
            .put("user_email", Sandbox.USER_EMAIL)
            .put("user_name", "Sandbox User");
    me.putObject("organizations")
        .putObject(String.valueOf(ORGANIZATION_ID))
        .put("id", ORGANIZATION_ID)
        .put("name", Sandbox.ORGANIZATION_NAME)
        .put("role", "owner");
    me.putObject("projects")
        .putObject(Sandbox.PROJECT_ID)
        .put("name", Sandbox.PROJECT_NAME)
        .put("organization_id", ORGANIZATION_ID)
        .put("timezone", "UTC")
        .put("domain", "mixpanel.com")
        .put("has_workspaces", true);
    me.putObject("workspaces").set(Sandbox.WORKSPACE_ID, workspace());
    return me;
  }

  private static ObjectNode workspace() {
    return JSON.objectNode()
        .put("id", Long.parseLong(Sandbox.WORKSPACE_ID))
        .put("name", Sandbox.WORKSPACE_NAME)
        .put("project_id", Long.parseLong(Sandbox.PROJECT_ID))
        .put("is_default", true)
        .put("is_global", true)
        .put("is_visible", true);
  }
}
