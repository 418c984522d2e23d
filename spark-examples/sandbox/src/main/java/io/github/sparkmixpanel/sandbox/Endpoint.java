package io.github.sparkmixpanel.sandbox;

/** Answers one route. The sandbox has already checked the credentials and the rate limits. */
@FunctionalInterface
public interface Endpoint {
  Reply answer(Request request);
}
