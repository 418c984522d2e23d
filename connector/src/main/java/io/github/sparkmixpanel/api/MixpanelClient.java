package io.github.sparkmixpanel.api;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.auth.Access;
import io.github.sparkmixpanel.auth.Credential;
import io.github.sparkmixpanel.error.RequestException;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import okhttp3.Call;
import okhttp3.ConnectionPool;
import okhttp3.EventListener;
import okhttp3.Headers;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;

/** Sends requests to Mixpanel for one caller. All clients in a process share their connections. */
public final class MixpanelClient {
  private static final int MAX_REDIRECTS = 3;
  private static final String USER_AGENT =
      "spark-mixpanel/"
          + requireNonNullElse(MixpanelClient.class.getPackage().getImplementationVersion(), "dev");

  // OkHttp must not send anything by itself: every request is paced, counted and checked here.
  private static final OkHttpClient SHARED =
      new OkHttpClient.Builder()
          .followRedirects(false)
          .retryOnConnectionFailure(false)
          .connectTimeout(Duration.ofSeconds(30))
          .connectionPool(new ConnectionPool(5, 2, TimeUnit.SECONDS))
          .build();

  private final Connection connection;
  private final Caller caller;

  public MixpanelClient(Connection connection, Caller caller) {
    this.connection = connection;
    this.caller = caller;
  }

  public Retries retriesFor(ApiRequest request) {
    return new Retries(connection, caller, request.purpose());
  }

  /**
   * Sends a request once, and returns the body of a success as it travels, possibly gzipped.
   * Closing the stream aborts the transfer.
   *
   * @throws IOException if trying again may help; pass it to {@link Retries#awaitRetry}
   */
  public InputStream open(ApiRequest request) throws IOException {
    HttpUrl url = urlOf(request);
    for (int redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      Runnable sent = StartPacer.of(connection.budget(request.family())).awaitTurn(caller);
      Call call = http(sent).newCall(httpRequest(url));
      Response response;
      try {
        caller.track(call);
        caller.usage().add(Usage.Counter.REQUESTS, 1);
        response = call.execute();
      } finally {
        sent.run();
      }
      if (response.isSuccessful()) {
        return new ResponseStream(call, response, caller.usage());
      }
      try (response) {
        if (!response.isRedirect()) {
          refuse(request, response);
        }
        url = redirectTarget(request, response);
      }
    }
    throw new RequestException(
        302, request.purpose() + " was redirected in a loop. Check region and base_url.");
  }

  private HttpUrl urlOf(ApiRequest request) {
    Access access = connection.access();
    boolean impliesProject = access.credential() instanceof Credential.ProjectSecret;
    HttpUrl.Builder url =
        HttpUrl.get(connection.url(request.family()) + request.path()).newBuilder();
    request
        .with("project_id", impliesProject ? null : access.projectId())
        .parameters()
        .forEach(url::addQueryParameter);
    return url.build();
  }

  private Request httpRequest(HttpUrl url) {
    return new Request.Builder()
        .url(url)
        .header("User-Agent", USER_AGENT)
        // Asking for gzip by hand keeps OkHttp from inflating it.
        .header("Accept-Encoding", "gzip")
        .header("Authorization", connection.access().credential().authorization())
        .build();
  }

  private OkHttpClient http(Runnable onSent) {
    return SHARED
        .newBuilder()
        .readTimeout(connection.readTimeout())
        .eventListener(
            new EventListener() {
              @Override
              public void requestHeadersEnd(Call call, Request request) {
                onSent.run();
              }
            })
        .build();
  }

  private void refuse(ApiRequest request, Response response) throws IOException {
    Refusal refusal = Refusal.of(response, connection.access().credential());
    if (refusal.status() == 429) {
      throw new ThrottledException(refusal.toString(), retryAfter(response.headers()));
    }
    if (refusal.isTransient()) {
      throw new IOException(refusal.toString());
    }
    throw refusal.toException(request, connection);
  }

  private static @Nullable Duration retryAfter(Headers headers) {
    String seconds = headers.get("Retry-After");
    if (seconds != null && seconds.matches("\\d{1,9}")) {
      return Duration.ofSeconds(Long.parseLong(seconds));
    }
    Instant moment = headers.getInstant("Retry-After");
    return moment == null ? null : Duration.between(Instant.now(), moment);
  }

  private static HttpUrl redirectTarget(ApiRequest request, Response response) {
    HttpUrl from = response.request().url();
    String location = response.header("Location");
    HttpUrl to = location == null ? null : from.resolve(location);
    if (to == null || !origin(to).equals(origin(from))) {
      throw new RequestException(
          response.code(),
          ("%s was redirected (HTTP %s) to %s, and credentials are never sent to another host."
                  + " Check region and base_url.")
              .formatted(request.purpose(), response.code(), to == null ? "nowhere" : origin(to)));
    }
    return to;
  }

  private static String origin(HttpUrl url) {
    return url.scheme() + "://" + url.host() + ":" + url.port();
  }
}
