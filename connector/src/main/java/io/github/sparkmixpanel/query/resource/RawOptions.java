package io.github.sparkmixpanel.query.resource;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Options.Layer;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.StorageSettings;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.option.declared.ExportOptions;
import io.github.sparkmixpanel.option.declared.SyncOptions;
import io.github.sparkmixpanel.option.declared.WriteOptions;
import io.github.sparkmixpanel.query.QueryKind;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.Warnings;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Keys and values as the user typed them, before they are matched to declarations. */
public final class RawOptions {

  /** Keys that Spark or a platform adds by itself. So are those with a dot or a leading _. */
  private static final List<String> INJECTED =
      List.of("path", "paths", "checkpointLocation", "queryName", "timeZone", "mergeSchema");

  /** Keys that Spark 4 adds for a table in its catalog. */
  private static final List<String> OF_CATALOG_TABLE =
      List.of(
          "owner",
          "provider",
          "location",
          "comment",
          "external",
          "is_managed_location",
          "collation");

  private final Map<String, String> onRead;
  private final Map<String, String> sessionWide;

  /** The session-wide keys come without their prefix. A null value counts as unset. */
  public RawOptions(Map<String, String> onRead, Map<String, String> sessionWide) {
    this.onRead = withoutNulls(onRead);
    this.sessionWide = withoutNulls(sessionWide);
  }

  /** Returns the resource named by {@code resource} or by the argument of {@code load}. */
  public Resource resource() {
    Options named = match(List.of(Resource.OPTION));
    Optional<Resource> loaded =
        onRead.entrySet().stream()
            .filter(entry -> entry.getKey().matches("(?i)paths?"))
            .findFirst()
            .map(entry -> resourceInPath(entry.getValue()));
    if (loaded.isPresent()
        && named.has(Resource.OPTION, Layer.READ)
        && named.get(Resource.OPTION) != loaded.get()) {
      throw named.invalid(
          Resource.OPTION, "load(\"" + Spelling.of(loaded.get()) + "\") names another; give one");
    }
    return loaded.orElseGet(() -> named.get(Resource.OPTION));
  }

  /**
   * Checks every key and value, except a report's own values, whose faults are found all at once.
   */
  public Options check(Resource resource) {
    List<Option<?>> declared = resource.optionsOfRead();
    refuseUnknown(declared, "resource " + Spelling.of(resource));
    return Options.of(declared, onRead, only(resource.options(), sessionWide))
        .checked(resource.queryKind().isPresent() ? ConnectionOptions.GROUP.options() : declared);
  }

  /**
   * Checks a write to Mixpanel. It cannot be undone, so the session gives it only the connection,
   * and it must name its project itself.
   */
  public Options checkWrite() {
    Resource resource = resourceOfWrite();
    List<Option<?>> connection = ConnectionOptions.GROUP.options();
    List<Option<?>> declared =
        OptionGroup.flatten(
            Stream.concat(
                resource.groupsOfWrite().stream(),
                Stream.of(Resource.SELECTOR, ConnectionOptions.GROUP)));
    new RawOptions(onRead, Map.of()).refuseUnknown(declared, "a write of " + Spelling.of(resource));
    new RawOptions(Map.of(), sessionWide).refuseUnknown(connection, "a write");
    refuseLookalikes(declared, "a write of " + Spelling.of(resource));
    Options options = Options.of(declared, onRead, only(connection, sessionWide)).checked(declared);
    if (!options.has(ConnectionOptions.PROJECT_ID, Layer.READ)
        && !options.has(ConnectionOptions.TARGET, Layer.READ)) {
      throw new ConfigException(
          "Option 'project_id' is missing from the write. A write cannot be undone, so it must name its project itself: set project_id or target on it.");
    }
    return options;
  }

  public boolean isSetForSession(Option<?> option) {
    return sessionWide.keySet().stream().anyMatch(option::answersTo);
  }

  /** Returns the resource that a write's own options name. */
  public Resource resourceOfWrite() {
    String fix = "only events, profiles and lookup_tables can be written";
    for (Map.Entry<String, String> entry : onRead.entrySet()) {
      boolean isPath = entry.getKey().matches("(?i)paths?");
      if ((isPath || Resource.OPTION.answersTo(entry.getKey()))
          && Resource.OPTION
              .type()
              .parser()
              .apply(entry.getValue())
              .filter(named -> !named.groupsOfWrite().isEmpty())
              .isEmpty()) {
        throw Resource.OPTION.invalid(
            entry.getValue(), isPath ? "The resource given to save()" : "Option 'resource'", fix);
      }
    }
    return new RawOptions(onRead, Map.of()).resource();
  }

  public Options checkDuckDb() {
    return check(DuckDbOptions.GROUP.options(), "format duckdb");
  }

  public Options checkSync() {
    List<Option<?>> declared = Lists.plus(SyncOptions.ALL, ConnectionOptions.GROUP.options());
    refuseUnknown(declared, "a sync");
    List<Option<?>> ofSession =
        declared.stream().filter(option -> !SyncOptions.OF_CALL_ONLY.contains(option)).toList();
    return Options.of(declared, onRead, only(ofSession, sessionWide)).checked(declared);
  }

  /** Returns a read with these options, and of the present ones only those of the connection. */
  public RawOptions connectionWith(Map<String, String> options) {
    List<Option<?>> kept = ConnectionOptions.GROUP.options();
    return new RawOptions(overlay(only(kept, onRead), options), only(kept, sessionWide));
  }

  /** Returns the read of a report's events: its connection, and its options for the export. */
  public RawOptions ofExport() {
    List<Option<?>> kept =
        Lists.plus(ConnectionOptions.GROUP.options(), ExportOptions.GROUP.options());
    return new RawOptions(only(kept, onRead), only(kept, sessionWide));
  }

  /** Checks options that may only describe the connection. */
  public Options checkConnection() {
    return check(ConnectionOptions.GROUP.options(), "a connection");
  }

  /**
   * Returns whether these name one of the four reports. Unlike {@link #resource}, it never fails.
   */
  public boolean namesReport() {
    return Stream.of(QueryKind.values())
        .anyMatch(
            kind ->
                onRead.entrySet().stream()
                    .anyMatch(
                        entry ->
                            entry.getKey().matches("(?i)paths?|resource")
                                && Spelling.same(Spelling.of(kind), entry.getValue())));
  }

  /** Picks out the connection options, whatever else there is. */
  public Options connection() {
    return match(ConnectionOptions.GROUP.options());
  }

  /**
   * Merges two sets of options. If both have an option, however it is spelt, the upper one wins.
   */
  public static Map<String, String> overlay(Map<String, String> lower, Map<String, String> upper) {
    Map<String, String> both = new LinkedHashMap<>(lower);
    both.keySet()
        .removeIf(key -> upper.keySet().stream().anyMatch(other -> sameOption(key, other)));
    both.putAll(upper);
    return both;
  }

  private static Map<String, String> only(List<Option<?>> options, Map<String, String> given) {
    Map<String, String> taken = new TreeMap<>(given);
    taken
        .keySet()
        .removeIf(
            key ->
                !StorageSettings.takes(key)
                    && options.stream().noneMatch(option -> option.answersTo(key)));
    return taken;
  }

  private static boolean sameOption(String key, String other) {
    return Spelling.same(key, other)
        || ConnectionOptions.GROUP.options().stream()
            .anyMatch(o -> o.answersTo(key) && o.answersTo(other));
  }

  private Options check(List<Option<?>> declared, String scope) {
    refuseUnknown(declared, scope);
    return match(declared);
  }

  private void refuseUnknown(List<Option<?>> declared, String scope) {
    for (String key : onRead.keySet()) {
      refuseUnknown(key, declared, scope);
      // It cannot be refused, since a platform may add it. But a user may mean it too.
      if (key.equalsIgnoreCase("timeZone")) {
        Warnings.logOnce(
            "Option 'timeZone' has no effect here. A report takes report_timezone, and the events of a project from before 2023 take project_timezone.");
      }
    }
    for (String key : sessionWide.keySet()) {
      if (resourcesTaking(key).isEmpty()
          && SyncOptions.ALL.stream().noneMatch(option -> option.answersTo(key))) {
        refuseUnknown(key, declared, "the settings " + Options.SESSION_PREFIX + "*");
      }
    }
  }

  /**
   * A key with a dot or a leading _ passes as a platform's. But {@code dry.run} or {@code
   * mixpanel.dry_run} is the user's, and a write that ignored it would be sent.
   */
  private void refuseLookalikes(List<Option<?>> declared, String scope) {
    List<String> names = Lists.map(declared, Option::name);
    for (String key : Lists.plus(List.copyOf(onRead.keySet()), List.copyOf(sessionWide.keySet()))) {
      boolean isHandedOver =
          key.startsWith(Options.SESSION_PREFIX)
              && sessionWide.containsKey(key.substring(Options.SESSION_PREFIX.length()));
      String lastPart = key.substring(key.lastIndexOf('.') + 1);
      boolean looksOurs =
          key.toLowerCase(Locale.ROOT).contains("mixpanel")
              || WriteOptions.DRY_RUN.answersTo(lastPart)
              || Spelling.closest(key.replace('.', '_'), names).isPresent();
      if ((key.contains(".") || key.startsWith("_"))
          && looksOurs
          && !isHandedOver
          && !key.startsWith("fs.")
          && declared.stream().noneMatch(option -> option.answersTo(key))) {
        throw Options.unknown(key, declared, scope, List.of());
      }
    }
  }

  private Options match(List<Option<?>> declared) {
    return Options.of(declared, onRead, sessionWide).checked(declared);
  }

  private static void refuseUnknown(String key, List<Option<?>> declared, String scope) {
    if (!isInjected(key) && declared.stream().noneMatch(option -> option.answersTo(key))) {
      throw Options.unknown(key, declared, scope, resourcesTaking(key));
    }
  }

  private static boolean isInjected(String key) {
    return key.contains(".")
        || key.startsWith("_")
        || Stream.concat(INJECTED.stream(), OF_CATALOG_TABLE.stream())
            .anyMatch(key::equalsIgnoreCase);
  }

  private static List<String> resourcesTaking(String key) {
    Stream<String> resources =
        Arrays.stream(Resource.values())
            .filter(
                resource ->
                    resource.optionsOfRead().stream().anyMatch(option -> option.answersTo(key)))
            .map(Spelling::of);
    boolean duckDb =
        DuckDbOptions.GROUP.options().stream().anyMatch(option -> option.answersTo(key));
    return Stream.concat(resources, duckDb ? Stream.of("format duckdb") : Stream.empty()).toList();
  }

  private static Resource resourceInPath(String path) {
    OptionType<Resource> type = Resource.OPTION.type();
    String fix = "use " + type.expected() + "; to read saved exports, set the option 'files'";
    return type.parser()
        .apply(path)
        .orElseThrow(() -> Resource.OPTION.invalid(path, "The resource given to load()", fix));
  }

  private static Map<String, String> withoutNulls(Map<String, String> given) {
    Map<String, String> present = new TreeMap<>(given);
    present.values().removeIf(Objects::isNull);
    return present;
  }
}
