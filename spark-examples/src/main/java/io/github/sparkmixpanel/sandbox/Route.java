package io.github.sparkmixpanel.sandbox;

/** A row of the route table. Routes that share a limiter share a budget. */
record Route(String method, String path, RateLimiter limiter, Endpoint endpoint) {}
