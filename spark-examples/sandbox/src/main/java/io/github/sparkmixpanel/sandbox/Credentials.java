package io.github.sparkmixpanel.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Accepts the sandbox's fixed credentials and the live tokens that it issued, and nothing else. */
final class Credentials {
  private static final String SERVICE_ACCOUNT = basic(Sandbox.USERNAME, Sandbox.SECRET);
  private static final String PROJECT_SECRET = basic(Sandbox.API_SECRET, "");
  private static final String PROJECT_TOKEN = basic(Sandbox.PROJECT_TOKEN, "");
  private static final String BEARER = "Bearer ";

  private final OAuthTokens tokens;

  Credentials(OAuthTokens tokens) {
    this.tokens = tokens;
  }

  void check(Audience audience, @Nullable String authorization, Request request) {
    List<String> projectIds =
        switch (audience) {
          case ANYONE -> List.of();
          case ACCOUNT -> {
            requireAccount(authorization);
            yield ProjectPath.projectId(request.path()).stream().toList();
          }
          case IMPORTER ->
              PROJECT_TOKEN.equals(authorization)
                  ? List.of()
                  : projectsOfDataRequest(authorization, request);
          case PROJECT -> projectsOfDataRequest(authorization, request);
        };
    for (String projectId : projectIds) {
      if (!projectId.equals(Sandbox.PROJECT_ID)) {
        throw new Refusal(403, "These credentials have no access to project " + projectId);
      }
    }
  }

  private List<String> projectsOfDataRequest(@Nullable String authorization, Request request) {
    if (PROJECT_SECRET.equals(authorization)) {
      return projectIds(request);
    }
    requireAccount(authorization);
    List<String> projectIds = projectIds(request);
    if (projectIds.isEmpty()) {
      throw new Refusal(400, "Missing required parameter: project_id");
    }
    return projectIds;
  }

  private void requireAccount(@Nullable String authorization) {
    if (!SERVICE_ACCOUNT.equals(authorization) && !isLiveBearer(authorization)) {
      throw new Refusal(401, "Unable to authenticate request");
    }
  }

  private boolean isLiveBearer(@Nullable String authorization) {
    if (authorization == null || !authorization.startsWith(BEARER)) {
      return false;
    }
    String token = authorization.substring(BEARER.length());
    return token.equals(Sandbox.OAUTH_TOKEN) || tokens.isLive(token);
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
