package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.query.parse.QuerySettings;

/** A list of sessions. It has no builder: options alone define it. */
final class SessionsQuery extends Query<SessionsQuery> {
  SessionsQuery(QuerySettings settings) {
    super(settings);
  }

  @Override
  QueryKind kind() {
    return QueryKind.SESSIONS;
  }

  @Override
  SessionsQuery copy(QuerySettings changed) {
    return new SessionsQuery(changed);
  }
}
