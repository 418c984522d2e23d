package io.github.sparkmixpanel.client.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.error.AuthenticationException;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.error.RequestException;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.support.io.Gunzip;
import io.github.sparkmixpanel.support.json.Json;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.UnaryOperator;
import okhttp3.Response;
import tools.jackson.databind.JsonNode;

/** A reply that is not a success, and the advice that goes with it. */
record ErrorReply(int status, String message) {
  private static final int MAX_BODY_BYTES = 64 << 10;
  private static final int MAX_MESSAGE_CHARS = 500;

  static ErrorReply of(Response response, UnaryOperator<String> scrub) {
    String body = bodyOf(response);
    return Json.tryParse(body)
        .filter(json -> json.hasNonNull("error"))
        .map(json -> of(response.code(), json.get("error"), scrub))
        .orElseGet(() -> new ErrorReply(response.code(), shorten(scrub.apply(body))));
  }

  /** Mixpanel's {@code error} is a string, a list or an object. */
  static ErrorReply of(int status, JsonNode error, UnaryOperator<String> scrub) {
    String message = error.isString() ? error.asString() : error.toString();
    return new ErrorReply(status, shorten(scrub.apply(message)));
  }

  boolean isTransient() {
    return status == 408 || status >= 500;
  }

  MixpanelException toException(ApiRequest request, Connection connection) {
    String text =
        "%s was refused (%s). %s"
            .formatted(request.purpose(), this, advice(request.family(), connection));
    return isAuthentication()
        ? new AuthenticationException(text)
        : new RequestException(status, toString(), text);
  }

  private boolean isAuthentication() {
    return status == 401 || Refusals.isOfCredentials(message);
  }

  private String advice(ApiFamily family, Connection connection) {
    boolean export = family == ApiFamily.EXPORT;
    String identity =
        "%s, project_id (%s) and region (%s; the regions are us, eu and in)"
            .formatted(
                connection.access().credential().whatToCheck(),
                connection.project(),
                Spelling.of(connection.access().region()));
    if (isAuthentication()) {
      return "Check " + identity + ".";
    }
    if (Refusals.isInTheFuture(message)) {
      // On a newer project, project_timezone would silence this error and shift every time.
      return "The project's today is not the connector's: set an earlier to_date%s."
          .formatted(export ? " or, only for a project created before 2023, project_timezone" : "");
    }
    if (Refusals.isBeyondHistory(message)) {
      return "The project's plan limits its history: choose a later from_date.";
    }
    if (Refusals.isTimeout(message)) {
      return "Ask for less at a time: %snarrow the read."
          .formatted(export ? "lower chunk_days, or " : "");
    }
    return switch (status) {
      case 402 -> "The project's Mixpanel plan does not include this API: check the plan.";
      case 403 -> "Check the account's role in the project, the plan, " + identity + ".";
      case 413, 414, 431 -> "The request is too long: shorten where, or list fewer events.";
      default -> "Check the options that the message points to, then " + identity + ".";
    };
  }

  private static String bodyOf(Response response) {
    try (InputStream body = Gunzip.ifCompressed(response.body().byteStream())) {
      return new String(body.readNBytes(MAX_BODY_BYTES), UTF_8);
    } catch (IOException unreadable) {
      return ""; // The status alone decides what happens next.
    }
  }

  private static String shorten(String message) {
    String line = message.replaceAll("[\\s\\p{Cntrl}]+", " ").strip();
    return line.length() > MAX_MESSAGE_CHARS ? line.substring(0, MAX_MESSAGE_CHARS) + "..." : line;
  }

  @Override
  public String toString() {
    return "HTTP " + status + (message.isEmpty() ? "" : ": " + message);
  }
}
