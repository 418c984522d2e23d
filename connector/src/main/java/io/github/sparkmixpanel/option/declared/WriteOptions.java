package io.github.sparkmixpanel.option.declared;

import static io.github.sparkmixpanel.option.OptionTypes.BOOLEAN;

import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.OptionTypes;

/** The options of a write to Mixpanel. A session's settings give none of them. */
public final class WriteOptions {
  /** What a refused row does to the job. */
  public enum RejectedRows {
    FAIL,
    SKIP
  }

  /** What a row does to its profile. */
  public enum Operation {
    SET,
    SET_ONCE,
    UNION,
    REMOVE,
    UNSET,
    DELETE,
    ADD,
    APPEND;

    /** Returns whether sending it twice does it twice. */
    public boolean accumulates() {
      return this == ADD || this == APPEND;
    }
  }

  public static final Option<Boolean> DRY_RUN =
      Option.of("dry_run", BOOLEAN, "Check every row, log what would be sent, and send nothing.")
          .byDefault("false");
  public static final Option<RejectedRows> REJECTED_ROWS =
      Option.of(
              "rejected_rows",
              OptionTypes.choice(RejectedRows.class),
              "Whether a refused row fails the job, or is counted and left out.")
          .byDefault("fail");
  public static final Option<String> REJECTED_PATH =
      Option.of(
          "rejected_path",
          OptionTypes.TEXT,
          "A folder for the refused rows and their reasons, as JSON lines.");
  public static final Option<Integer> MAX_WORKERS =
      Option.of(
              "max_workers",
              OptionTypes.integer(1, 100),
              "The most requests at once, in the whole job.")
          .byDefault("10");
  public static final Option<String> PROJECT_TOKEN =
      Option.of(
              "project_token",
              ConnectionOptions.OAUTH_TOKEN.type(),
              "The project's token. Profiles need it. Events use it only if the write has no credentials, `account` or `target`. Where it is used, it alone picks the project.")
          .secret();
  public static final Option<Operation> OPERATION =
      Option.of(
              "operation",
              OptionTypes.choice(Operation.class),
              "What each row does to its profile.")
          .byDefault("set");
  public static final Option<String> GROUP_KEY =
      Option.of(
          "group_key",
          OptionTypes.NAME,
          "Writes the profiles of this key's groups, in place of users'.");
  public static final Option<Boolean> ALLOW_REPEATS =
      Option.of("allow_repeats", BOOLEAN, "Allows `add` and `append`, which a retry does twice.")
          .byDefault("false");
  public static final Option<Boolean> SEND_NULLS =
      Option.of(
              "send_nulls",
              BOOLEAN,
              "Has `set` and `set_once` store a null, where they would leave the property alone.")
          .byDefault("false");
  public static final Option<Boolean> IGNORE_ALIAS =
      Option.of(
          "ignore_alias",
          BOOLEAN,
          "Addresses each exact id, and not the profile that it was merged into. By default only `delete` does.");
  public static final Option<String> LOOKUP_TABLE =
      Option.of("lookup_table", OptionTypes.NAME, "The name or the id of the table to replace.");

  public static final OptionGroup OF_ALL = OptionGroup.of("Every write to Mixpanel", DRY_RUN);
  public static final OptionGroup OF_RECORDS =
      OptionGroup.of(
          "Writing events and profiles", REJECTED_ROWS, REJECTED_PATH, MAX_WORKERS, PROJECT_TOKEN);
  public static final OptionGroup OF_PROFILES =
      OptionGroup.of(
          "Writing profiles", OPERATION, GROUP_KEY, ALLOW_REPEATS, SEND_NULLS, IGNORE_ALIAS);
  public static final OptionGroup OF_LOOKUP_TABLES =
      OptionGroup.of("Writing a lookup table", LOOKUP_TABLE);

  private WriteOptions() {}
}
