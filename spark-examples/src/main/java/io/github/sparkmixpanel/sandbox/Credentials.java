package io.github.sparkmixpanel.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Accepts the sandbox's service account, bearer token and project secret, and nothing else. */
final class Credentials {
  private static final String SERVICE_ACCOUNT = basic(Sandbox.USERNAME, Sandbox.SECRET);
  private static final String PROJECT_SECRET = basic(Sandbox.API_SECRET, "");
  private static final String BEARER = "Bearer " + Sandbox.OAUTH_TOKEN;

  private Credentials() {}

  static void check(@Nullable String authorization, Request request) {
    boolean needsProject = SERVICE_ACCOUNT.equals(authorization) || BEARER.equals(authorization);
    if (!needsProject && !PROJECT_SECRET.equals(authorization)) {
      throw new Refusal(401, "Unable to authenticate request");
    }
    List<String> projectIds = projectIds(request);
    if (needsProject && projectIds.isEmpty()) {
      throw new Refusal(400, "Missing required parameter: project_id");
    }
    for (String projectId : projectIds) {
      if (!projectId.equals(Sandbox.PROJECT_ID)) {
        throw new Refusal(403, "These credentials have no access to project " + projectId);
      }
    }
  }

  /** A report may name its project in the URL, in its JSON body, or in both. */
  private static List<String> projectIds(Request request) {
    Optional<String> inBody =
        request
            .json("body")
            .map(body -> body.get("project_id"))
            .map(id -> id.isString() ? id.stringValue() : id.toString());
    return Stream.concat(request.parameter("project_id").stream(), inBody.stream()).toList();
  }

  private static String basic(String username, String password) {
    return "Basic "
        + Base64.getEncoder().encodeToString((username + ":" + password).getBytes(UTF_8));
  }
}
