package io.github.sparkmixpanel.sandbox;

/** Who may call a route. */
enum Audience {
  /** Needs no credentials, as the routes that hand them out. */
  ANYONE,

  /** Needs a service account or a bearer token. A project, if any, is named in the path. */
  ACCOUNT,

  /** Needs any credential, and a {@code project_id} unless that is the project's own secret. */
  PROJECT,
  /** The same, or the project's token. */
  IMPORTER
}
