package io.github.sparkmixpanel.api;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.auth.Access;
import io.github.sparkmixpanel.auth.Credential;
import io.github.sparkmixpanel.error.RequestException;
import okhttp3.FormBody;
import okhttp3.HttpUrl;
import okhttp3.Request;
import okhttp3.Response;

/** Spells a request in HTTP. */
final class HttpRequests {
  private static final String USER_AGENT =
      "spark-mixpanel/"
          + requireNonNullElse(HttpRequests.class.getPackage().getImplementationVersion(), "dev");

  private HttpRequests() {}

  static Request of(ApiRequest request, Connection connection) {
    Request.Builder http =
        new Request.Builder()
            .url(url(request, connection))
            .header("User-Agent", USER_AGENT)
            // Asking for gzip by hand keeps OkHttp from inflating it.
            .header("Accept-Encoding", "gzip")
            .header("Authorization", connection.access().credential().authorization());
    if (request.body() instanceof ApiRequest.Form form) {
      FormBody.Builder body = new FormBody.Builder();
      form.fields().forEach(body::add);
      http.post(body.build());
    }
    return http.build();
  }

  /** Follows a redirect, unless it leaves the origin. */
  static Request redirected(ApiRequest request, Response response) {
    HttpUrl from = response.request().url();
    String location = response.header("Location");
    HttpUrl to = location == null ? null : from.resolve(location);
    if (to == null || !origin(to).equals(origin(from))) {
      throw new RequestException(
          response.code(),
          "a redirect to another host",
          ("%s was redirected (HTTP %s) to %s, and credentials are never sent to another host."
                  + " Check region and base_url.")
              .formatted(request.purpose(), response.code(), to == null ? "nowhere" : origin(to)));
    }
    return response.request().newBuilder().url(to).build();
  }

  private static HttpUrl url(ApiRequest request, Connection connection) {
    Access access = connection.access();
    boolean impliesProject = access.credential() instanceof Credential.ProjectSecret;
    HttpUrl.Builder url =
        HttpUrl.get(connection.url(request.family()) + request.path()).newBuilder();
    request
        .with("project_id", impliesProject ? null : access.projectId())
        .with("workspace_id", request.family() == Family.QUERY ? access.workspaceId() : null)
        .parameters()
        .forEach(url::addQueryParameter);
    return url.build();
  }

  private static String origin(HttpUrl url) {
    return url.scheme() + "://" + url.host() + ":" + url.port();
  }
}
