package io.github.sparkmixpanel.client.http;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.auth.Access;
import io.github.sparkmixpanel.auth.Credential;
import io.github.sparkmixpanel.auth.Secret;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.RequestException;
import java.util.Map;
import java.util.Optional;
import okhttp3.FormBody;
import okhttp3.HttpUrl;
import okhttp3.Request;
import okhttp3.Response;
import tools.jackson.databind.node.ObjectNode;

/** Builds the HTTP form of a request. */
final class HttpRequests {
  private static final String USER_AGENT =
      "spark-mixpanel/"
          + requireNonNullElse(HttpRequests.class.getPackage().getImplementationVersion(), "dev");

  private HttpRequests() {}

  static Request of(ApiRequest request, Connection connection) {
    Request.Builder http =
        start(url(request, connection), connection.access().headers())
            .header("Authorization", connection.access().credential().current().authorization());
    if (request.body() instanceof ApiRequest.Form form) {
      FormBody.Builder body = new FormBody.Builder();
      form.fields().forEach(body::add);
      http.post(body.build());
    } else if (request.body() instanceof ApiRequest.JsonBody body) {
      ObjectNode json = body.json().deepCopy();
      projectParameter(request, connection).ifPresent(id -> json.put("project_id", id));
      http.method(body.method(), new OneShotContent(json.toString()));
    } else if (request.body() instanceof ApiRequest.Upload upload) {
      http.method(upload.method(), new OneShotContent(upload.mediaType(), upload.bytes()));
      if (upload.isGzipped()) {
        http.header("Content-Encoding", "gzip");
      }
      if (upload.carriesToken()) {
        http.removeHeader("Authorization");
      }
    }
    return http.build();
  }

  static Request.Builder start(HttpUrl url, Map<String, Secret> customHeaders) {
    Request.Builder http = new Request.Builder().url(url).header("User-Agent", USER_AGENT);
    customHeaders.forEach((name, value) -> http.header(name, value.reveal()));
    // Asking for gzip by hand keeps OkHttp from inflating it.
    return http.header("Accept-Encoding", "gzip");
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
    // Only these two promise that the server has not acted on the request.
    if (!request.repeatable() && response.code() != 307 && response.code() != 308) {
      throw Retries.outcomeUnknown(request.purpose(), "HTTP " + response.code());
    }
    return response.request().newBuilder().url(to).build();
  }

  private static HttpUrl url(ApiRequest request, Connection connection) {
    Access access = connection.access();
    String path = request.path();
    if (path.startsWith(ApiRequest.SCOPE)) {
      path = scope(request, access) + path.substring(ApiRequest.SCOPE.length());
    } else if (path.startsWith(ApiRequest.PROJECT)) {
      path = project(request, access) + path.substring(ApiRequest.PROJECT.length());
    }
    HttpUrl.Builder url = HttpUrl.get(connection.url(request.family()) + path).newBuilder();
    request
        .with("project_id", projectParameter(request, connection).orElse(null))
        .with("workspace_id", request.family() == ApiFamily.QUERY ? access.workspaceId() : null)
        .parameters()
        .forEach(url::addQueryParameter);
    return url.build();
  }

  /** A project secret or token implies its project, and the app API takes it in the path. */
  private static Optional<Long> projectParameter(ApiRequest request, Connection connection) {
    Access access = connection.access();
    return request.family() == ApiFamily.APP
            || request.family() == ApiFamily.WEB
            || access.credential() instanceof Credential.ProjectSecret
            || access.credential() instanceof Credential.ProjectToken
        ? Optional.empty()
        : Optional.ofNullable(access.projectId());
  }

  private static String scope(ApiRequest request, Access access) {
    return access.workspaceId() == null
        ? project(request, access)
        : "/workspaces/" + access.workspaceId();
  }

  private static String project(ApiRequest request, Access access) {
    if (access.projectId() == null) {
      throw new ConfigException(
          request.purpose() + " needs the option 'project_id', even with api_secret: set it.");
    }
    return "/projects/" + access.projectId();
  }

  private static String origin(HttpUrl url) {
    return url.scheme() + "://" + url.host() + ":" + url.port();
  }
}
