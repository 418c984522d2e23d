package io.github.sparkmixpanel.client.http;

import io.github.sparkmixpanel.auth.Access;
import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.context.UsageCounters;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.error.RequestException;
import io.github.sparkmixpanel.option.Durations;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Future;
import okhttp3.Call;
import okhttp3.EventListener;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import tools.jackson.databind.JsonNode;

/** Sends requests to Mixpanel for one task or thread. */
public final class MixpanelClient {
  private static final int MAX_REDIRECTS = 3;
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(30);

  private final Connection connection;
  private final RequestContext context;

  /** Reads a whole body, possibly gzipped. An {@link IOException} makes the request go again. */
  @FunctionalInterface
  public interface BodyReader<T> {
    T read(InputStream body) throws IOException;
  }

  @FunctionalInterface
  private interface ResponseReader<T> {
    T read(ResponseStream response) throws IOException;
  }

  public MixpanelClient(Connection connection, RequestContext context) {
    this.connection = connection;
    this.context = context;
  }

  public RequestContext context() {
    return context;
  }

  public Access access() {
    return connection.access();
  }

  public Retries retriesFor(ApiRequest request) {
    return new Retries(connection, context, request);
  }

  /** Sends a request until its body has been read whole. */
  public <T> T fetch(ApiRequest request, BodyReader<T> reader) {
    return fetchWithRetries(request, () -> {}, reader::read);
  }

  /**
   * Returns a whole JSON reply of at most {@value JsonReply#MAX_MEGABYTES} MB; from the app API,
   * its {@code results}. An error inside a 200 is thrown, and an interrupt aborts the request.
   */
  public JsonNode fetchJson(ApiRequest request) {
    JsonNode reply = fetchUnchecked(request);
    requireNoError(request, reply);
    if (request.family() != ApiFamily.APP) {
      return reply;
    }
    if (!reply.has("results")) {
      throw new DataException(
          request.purpose() + " got a reply without \"results\". Check base_url.");
    }
    return reply.get("results");
  }

  /** Returns a JSON reply as it came, envelope and all. Pass it to {@link #requireNoError}. */
  public JsonNode fetchUnchecked(ApiRequest request) {
    return fetchInterruptibly(request, body -> JsonReply.read(body, request.purpose()));
  }

  /** Returns where a page of the {@link ApiFamily#WEB} redirects to, without going there. */
  public Optional<String> fetchRedirect(ApiRequest request) {
    return fetchInterruptibly(request, RedirectPage::target);
  }

  /** Sends a request for its effect alone: the reply may be empty, but not an error. */
  public void perform(ApiRequest request) {
    requireNoError(
        request, fetchInterruptibly(request, body -> JsonReply.readIfAny(body, request.purpose())));
  }

  /**
   * Sends an {@link ApiRequest.Upload} until it is answered. The action runs before each attempt.
   */
  public UploadReply upload(ApiRequest request, Runnable beforeAttempt) {
    return fetchInterruptibly(
        request,
        beforeAttempt,
        response -> UploadReply.read(response, request.purpose(), connection::scrub));
  }

  /** Fails if Mixpanel put an error inside a 200. */
  public void requireNoError(ApiRequest request, JsonNode reply) {
    if (reply.hasNonNull("error") || reply.path("status").asString("").equals("error")) {
      throw errorInReply(request, reply.path(reply.hasNonNull("error") ? "error" : "message"));
    }
  }

  /** Builds the failure for an error that Mixpanel put inside a 200. */
  public MixpanelException errorInReply(ApiRequest request, JsonNode error) {
    return ErrorReply.of(200, error, connection::scrub).toException(request, connection);
  }

  /**
   * Sends a request once, and returns the body of a success as it travels, possibly gzipped.
   * Closing the stream aborts the transfer.
   *
   * @throws IOException if trying again may help; pass it to {@link Retries#awaitRetry}
   */
  public InputStream open(ApiRequest request) throws IOException {
    return send(request);
  }

  private ResponseStream send(ApiRequest request) throws IOException {
    Request http = HttpRequests.of(request, connection);
    for (int redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      RequestLimiter.Pass pass =
          RequestLimiters.of(connection, request.family()).enter(request, context);
      boolean streaming = false;
      try {
        Call call = client(request, http, pass).newCall(http);
        Response response = execute(call, pass);
        if (response.isSuccessful()
            || (response.isRedirect() && request.family() == ApiFamily.WEB)
            || (request.body() instanceof ApiRequest.Upload
                && UploadReply.takes(response.code()))) {
          streaming = true;
          return new ResponseStream(call, response, pass, context.usage());
        }
        http = redirectOrFail(request, response, pass);
      } finally {
        if (!streaming) {
          pass.finished();
        }
      }
    }
    throw new RequestException(
        302,
        "a redirect loop",
        request.purpose() + " was redirected in a loop. Check region and base_url.");
  }

  private <T> T fetchWithRetries(
      ApiRequest request, Runnable beforeAttempt, ResponseReader<T> reader) {
    Retries retries = retriesFor(request);
    while (true) {
      beforeAttempt.run();
      try (ResponseStream response = send(request)) {
        return reader.read(response);
      } catch (IOException failure) {
        retries.awaitRetry(failure);
      }
    }
  }

  private <T> T fetchInterruptibly(ApiRequest request, ResponseReader<T> reader) {
    return fetchInterruptibly(request, () -> {}, reader);
  }

  private <T> T fetchInterruptibly(
      ApiRequest request, Runnable beforeAttempt, ResponseReader<T> reader) {
    // A thread that is blocked on a socket does not notice its own interrupt.
    Future<?> watch = context.cancelWhen(Thread.currentThread()::isInterrupted);
    try {
      return fetchWithRetries(request, beforeAttempt, reader);
    } finally {
      watch.cancel(false);
    }
  }

  private Response execute(Call call, RequestLimiter.Pass pass) throws IOException {
    context.track(call);
    context.usage().add(UsageCounters.Counter.REQUESTS, 1);
    Response response = call.execute();
    pass.answered(response.code());
    return response;
  }

  private Request redirectOrFail(ApiRequest request, Response response, RequestLimiter.Pass pass)
      throws IOException {
    try (response) {
      if (response.isRedirect()) {
        return HttpRequests.redirected(request, response);
      }
      ErrorReply refusal = ErrorReply.of(response, connection::scrub);
      if (refusal.status() == 429) {
        RateLimitHeaders headers = new RateLimitHeaders(response.headers(), refusal.message());
        throw new ThrottledException(refusal.toString(), pass.throttled(headers).orElse(null));
      }
      if (refusal.isTransient()) {
        throw refusal.status() == 502 || refusal.status() == 503
            ? new OverloadedException(refusal.toString())
            : new IOException(refusal.toString());
      }
      throw refusal.toException(request, connection);
    }
  }

  private OkHttpClient client(ApiRequest request, Request http, RequestLimiter.Pass pass) {
    return HttpClients.forCall(http, connection.route(request.family()), request.purpose())
        .connectTimeout(Durations.min(CONNECT_TIMEOUT, connection.readTimeout()))
        .readTimeout(connection.readTimeout())
        .writeTimeout(connection.readTimeout())
        .eventListener(
            new EventListener() {
              @Override
              public void requestHeadersEnd(Call call, Request request) {
                pass.sent();
              }
            })
        .build();
  }
}
