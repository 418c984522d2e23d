package io.github.sparkmixpanel.client.http;

import io.github.sparkmixpanel.auth.Secret;
import io.github.sparkmixpanel.client.proxy.ProxyRoute;
import io.github.sparkmixpanel.error.AuthenticationException;
import io.github.sparkmixpanel.error.RateLimitException;
import io.github.sparkmixpanel.error.TransferException;
import io.github.sparkmixpanel.option.Region;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import okhttp3.FormBody;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * One region's OAuth server. Nothing is retried: a code or a refresh token may work only once.
 *
 * @param headers the user's own
 */
public record OAuthServer(
    Region region, @Nullable URI baseUrl, ProxyRoute route, Map<String, Secret> headers) {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  public URI authorization(Map<String, String> parameters) {
    HttpUrl.Builder url = url("/authorize/").newBuilder();
    parameters.forEach(url::addQueryParameter);
    return url.build().uri();
  }

  public JsonNode register(ObjectNode client) {
    return post(
        "Registering with Mixpanel",
        "/mcp/register/",
        new OneShotContent(client.toString()),
        Map.of());
  }

  /**
   * Asks for tokens.
   *
   * @param purpose the start of each error message
   */
  public JsonNode token(String purpose, Map<String, String> fields, Map<String, Secret> secrets) {
    FormBody.Builder form = new FormBody.Builder();
    fields.forEach(form::add);
    secrets.forEach((name, secret) -> form.add(name, secret.reveal()));
    return post(purpose, "/token/", form.build(), secrets);
  }

  private JsonNode post(
      String purpose, String path, RequestBody body, Map<String, Secret> secrets) {
    Request request = HttpRequests.start(url(path), headers).post(body).build();
    OkHttpClient http =
        HttpClients.forCall(request, route, purpose)
            .connectTimeout(TIMEOUT)
            .readTimeout(TIMEOUT)
            .callTimeout(TIMEOUT)
            .build();
    try (Response response = http.newCall(request).execute()) {
      if (response.isSuccessful()) {
        return JsonReply.read(response.body().byteStream(), purpose);
      }
      ErrorReply refusal = ErrorReply.of(response, text -> route.scrub(scrub(text, secrets)));
      String message = "%s was refused (%s).".formatted(purpose, refusal);
      if (refusal.status() == 429) {
        throw new RateLimitException(message + " Try again later.");
      }
      throw refusal.isTransient()
          ? new TransferException(message + " Try again later.")
          : new AuthenticationException(message + " Log in again with mp-spark login.");
    } catch (IOException e) {
      throw new TransferException(
          "%s failed: cannot reach %s (%s).".formatted(purpose, url(""), e), e);
    }
  }

  private HttpUrl url(String path) {
    return HttpUrl.get(ApiFamily.OAUTH.url(region, baseUrl) + path);
  }

  private static String scrub(String text, Map<String, Secret> secrets) {
    String clean = text;
    for (Secret secret : secrets.values()) {
      clean = clean.replace(secret.reveal(), secret.toString());
    }
    return clean;
  }
}
