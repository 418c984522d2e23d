package io.github.sparkmixpanel.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** Accepts the sandbox's service account, bearer token and project secret, and nothing else. */
final class Credentials {
  private static final String SERVICE_ACCOUNT = basic(Sandbox.USERNAME, Sandbox.SECRET);
  private static final String PROJECT_SECRET = basic(Sandbox.API_SECRET, "");
  private static final String BEARER = "Bearer " + Sandbox.OAUTH_TOKEN;

  private Credentials() {}

  static void check(@Nullable String authorization, Request request) {
    String projectId;
    if (SERVICE_ACCOUNT.equals(authorization) || BEARER.equals(authorization)) {
      projectId = request.required("project_id");
    } else if (PROJECT_SECRET.equals(authorization)) {
      projectId = request.parameter("project_id").orElse(Sandbox.PROJECT_ID);
    } else {
      throw new Refusal(401, "Unable to authenticate request");
    }
    if (!projectId.equals(Sandbox.PROJECT_ID)) {
      throw new Refusal(403, "These credentials have no access to project " + projectId);
    }
  }

  private static String basic(String username, String password) {
    return "Basic "
        + Base64.getEncoder().encodeToString((username + ":" + password).getBytes(UTF_8));
  }
}
