package io.github.sparkmixpanel.spark.write.mixpanel;

import io.github.sparkmixpanel.account.resolve.Destination;
import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.auth.Credential;
import io.github.sparkmixpanel.auth.Secret;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.client.ingest.EventRecords;
import io.github.sparkmixpanel.client.ingest.ProfileRecords;
import io.github.sparkmixpanel.client.ingest.RecordFormat;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import io.github.sparkmixpanel.option.declared.WriteOptions;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * All that the tasks of a write of events or profiles need. Making it finds every fault that does
 * not depend on the frame, and sends nothing.
 *
 * @param connection null for a dry run
 * @param destination names the project, its region and the account for people
 */
record WritePlan(
    RecordFormat format,
    @Nullable Connection connection,
    long project,
    String destination,
    int maxWorkers,
    boolean skipsRejected,
    @Nullable RejectedFolder rejectedFolder)
    implements Serializable {
  private static final List<Option<?>> OWN_LOGINS =
      List.of(
          ConnectionOptions.USERNAME,
          ConnectionOptions.OAUTH_TOKEN,
          ConnectionOptions.API_SECRET,
          ConnectionOptions.ACCOUNT,
          ConnectionOptions.TARGET);

  static WritePlan of(RawOptions raw, SessionResolver sessions, SparkSession spark) {
    Options options = raw.checkWrite();
    boolean isDryRun = options.get(WriteOptions.DRY_RUN);
    boolean isOfEvents = raw.resourceOfWrite() == Resource.EVENTS;
    Optional<Secret> token = options.find(WriteOptions.PROJECT_TOKEN).map(Secret::new);
    if (!isOfEvents && token.isEmpty() && !isDryRun) {
      throw new ConfigException(
          "Option 'project_token' is missing, and Mixpanel takes profiles with no other credential. It is in the project's settings.");
    }
    if (!isOfEvents
        && !options.has(WriteOptions.GROUP_KEY)
        && raw.isSetForSession(WriteOptions.GROUP_KEY)) {
      RequestContexts.onDriver()
          .warn(
              "The session's group_key is for reports, so this write changes users. For groups, set group_key on the write.");
    }
    RecordFormat format =
        isOfEvents
            ? new EventRecords()
            : ProfileRecords.of(
                options, token.filter(any -> !isDryRun).orElse(new Secret("(hidden)")));
    // An account is checked against project_id, and so is safer than a token.
    Optional<Secret> login =
        token.filter(
            any ->
                !isOfEvents
                    || OWN_LOGINS.stream()
                        .noneMatch(option -> options.has(option, Options.Layer.READ)));
    return new WritePlan(
        format,
        isDryRun
            ? null
            : login
                .map(own -> sessions.connection(options, own))
                .orElseGet(() -> connect(options, sessions)),
        sessions.requireProject(options),
        Destination.of(sessions, options).toString(),
        options.get(WriteOptions.MAX_WORKERS),
        options.get(WriteOptions.REJECTED_ROWS) == WriteOptions.RejectedRows.SKIP,
        options.has(WriteOptions.REJECTED_PATH) ? RejectedFolder.of(options, spark) : null);
  }

  /** A project secret picks its own project, which may not be the one that the write names. */
  static Connection connect(Options options, SessionResolver sessions) {
    Connection connection = sessions.connection(options);
    if (connection.access().credential() instanceof Credential.ProjectSecret
        && !options.has(ConnectionOptions.API_SECRET, Options.Layer.READ)) {
      throw new ConfigException(
          "The write would use an api_secret of the session or the environment, which picks its own project whatever project_id says. Give the write its own credentials.");
    }
    return connection;
  }

  boolean isDryRun() {
    return connection == null;
  }

  WritePlan asDryRun() {
    return new WritePlan(
        format, null, project, destination, maxWorkers, skipsRejected, rejectedFolder);
  }
}
