package io.github.sparkmixpanel.query.compute;

/** A report's rules at work on one user. */
public interface UserRules {
  /** Takes the user's events in the order of time, each once. Some may be of no use to it. */
  void accept(UserEvent event);

  void finish();
}
