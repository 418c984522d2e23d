package io.github.sparkmixpanel.sandbox;

/**
 * A row of the route table. A path may end in a wildcard. Routes that share a limiter share a
 * budget.
 */
record Route(
    String method, String path, Audience audience, RateLimiter limiter, Endpoint endpoint) {
  /** A route to the project's data. */
  Route(String method, String path, RateLimiter limiter, Endpoint endpoint) {
    this(method, path, Audience.PROJECT, limiter, endpoint);
  }

  static Route unlimited(String method, String path, Audience audience, Endpoint endpoint) {
    return new Route(method, path, audience, RateLimiter.forQueries(RateLimits.NONE), endpoint);
  }

  boolean serves(Request request) {
    return method.equals(request.method())
        && (path.endsWith("/*")
            ? request.path().startsWith(path.replace("*", ""))
            : path.equals(ProjectPath.generalized(request.path())));
  }
}
