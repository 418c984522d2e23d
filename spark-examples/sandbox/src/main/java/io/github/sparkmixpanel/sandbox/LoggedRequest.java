package io.github.sparkmixpanel.sandbox;

import java.time.Instant;

/** A request, when it arrived and the status it was given. */
public record LoggedRequest(Instant arrivedAt, Request request, int status) {}
