package io.github.sparkmixpanel.query.resource;

import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.option.declared.BookmarkOptions;
import io.github.sparkmixpanel.option.declared.CacheOptions;
import io.github.sparkmixpanel.option.declared.ColumnOptions;
import io.github.sparkmixpanel.option.declared.CompletenessOptions;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.option.declared.ExportOptions;
import io.github.sparkmixpanel.option.declared.FileOptions;
import io.github.sparkmixpanel.option.declared.JqlOptions;
import io.github.sparkmixpanel.option.declared.LegacyRetentionOptions;
import io.github.sparkmixpanel.option.declared.ListingOptions;
import io.github.sparkmixpanel.option.declared.ProfileOptions;
import io.github.sparkmixpanel.option.declared.SavedFunnelOptions;
import io.github.sparkmixpanel.option.declared.SegmentationOptions;
import io.github.sparkmixpanel.option.declared.StreamOptions;
import io.github.sparkmixpanel.option.declared.WriteOptions;
import io.github.sparkmixpanel.query.QueryKind;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What {@code format("mixpanel")} can read, and the options that each takes. */
public enum Resource {
  EVENTS,
  PROFILES,
  INSIGHTS,
  FUNNEL,
  RETENTION,
  FLOW,
  SAVED_REPORT,
  SAVED_FUNNEL,
  SAVED_FLOW,
  SEGMENTATION,
  LEGACY_RETENTION,
  JQL,
  EVENT_NAMES,
  EVENT_PROPERTIES,
  PROPERTY_VALUES,
  SUBPROPERTIES,
  PROFILE_PROPERTIES,
  COHORTS,
  FUNNELS,
  BOOKMARKS,
  ANNOTATIONS,
  CUSTOM_PROPERTIES,
  PROJECTS,
  WORKSPACES,
  LOOKUP_TABLES,
  IDENTITIES,
  SESSIONS,
  COHORT_MEMBERS;

  /** The resources that list what a project or an account holds. */
  public static final List<Resource> LISTINGS =
      List.copyOf(EnumSet.range(EVENT_NAMES, LOOKUP_TABLES));

  public static final Option<Resource> OPTION =
      Option.of(
              "resource",
              OptionTypes.choice(Resource.class),
              "What to read or write. `load(\"events\")` and `save(\"events\")` mean the same.")
          .byDefault("events");

  static final OptionGroup SELECTOR = OptionGroup.of("Resource", OPTION);

  /** Returns every group that the resource takes, the shared ones first. */
  public List<OptionGroup> groups() {
    return Stream.concat(Stream.of(SELECTOR, ConnectionOptions.GROUP), ownGroups()).toList();
  }

  /**
   * Returns the options that a session or a catalog can set for this resource. A {@code limit} set
   * there counts rows, and must not cut a chart's segments.
   */
  public List<Option<?>> options() {
    return optionsOfRead().stream()
        .filter(
            option ->
                !QueryKind.isSegmentLimit(option)
                    && !option.equals(BookmarkOptions.SEGMENT_LIMIT)
                    && !option.equals(CompletenessOptions.METADATA_COLUMNS)
                    && !FileOptions.GROUP.options().contains(option))
        .toList();
  }

  List<Option<?>> optionsOfRead() {
    return OptionGroup.flatten(groups().stream());
  }

  /** Returns the kind of report that this resource's options define, if they do. */
  public Optional<QueryKind> queryKind() {
    return Stream.of(QueryKind.values()).filter(kind -> kind.name().equals(name())).findFirst();
  }

  /** Returns the groups beyond those that every resource takes. */
  public Stream<OptionGroup> ownGroups() {
    return switch (this) {
      case EVENTS ->
          Stream.of(
              EventOptions.GROUP, CacheOptions.GROUP, StreamOptions.GROUP, ColumnOptions.GROUP);
      case PROFILES -> Stream.of(ProfileOptions.GROUP, FileOptions.GROUP, ColumnOptions.GROUP);
      case IDENTITIES -> Stream.of(FileOptions.GROUP);
      case COHORT_MEMBERS -> Stream.of(ProfileOptions.OF_COHORT_MEMBERS);
      case INSIGHTS, FUNNEL, RETENTION, FLOW, SESSIONS ->
          Stream.concat(
              queryKind().orElseThrow().groups().stream(),
              Stream.of(CompletenessOptions.GROUP, ExportOptions.GROUP));
      case SAVED_REPORT -> Stream.of(BookmarkOptions.GROUP, BookmarkOptions.OF_REPORT);
      case SAVED_FLOW -> Stream.of(BookmarkOptions.GROUP, BookmarkOptions.OF_FLOW);
      case SAVED_FUNNEL -> Stream.of(SavedFunnelOptions.GROUP);
      case SEGMENTATION -> Stream.of(SegmentationOptions.GROUP);
      case LEGACY_RETENTION -> Stream.of(LegacyRetentionOptions.GROUP);
      case JQL -> Stream.of(JqlOptions.GROUP);
      case EVENT_NAMES -> Stream.of(ListingOptions.EVENT_NAMES);
      case EVENT_PROPERTIES -> Stream.of(ListingOptions.EVENT_PROPERTIES);
      case PROPERTY_VALUES -> Stream.of(ListingOptions.PROPERTY_VALUES);
      case SUBPROPERTIES -> Stream.of(ListingOptions.SUBPROPERTIES);
      case PROFILE_PROPERTIES -> Stream.of(ListingOptions.PROFILE_PROPERTIES);
      case BOOKMARKS -> Stream.of(ListingOptions.BOOKMARKS);
      case ANNOTATIONS -> Stream.of(ListingOptions.ANNOTATIONS);
      case PROJECTS, WORKSPACES -> Stream.of(ListingOptions.OF_ACCOUNT);
      case COHORTS, FUNNELS, CUSTOM_PROPERTIES, LOOKUP_TABLES -> Stream.empty();
    };
  }

  /** Returns the groups that only a write takes, or none if the resource cannot be written. */
  public List<OptionGroup> groupsOfWrite() {
    return switch (this) {
      case EVENTS -> List.of(WriteOptions.OF_ALL, WriteOptions.OF_RECORDS);
      case PROFILES ->
          List.of(WriteOptions.OF_ALL, WriteOptions.OF_RECORDS, WriteOptions.OF_PROFILES);
      case LOOKUP_TABLES -> List.of(WriteOptions.OF_ALL, WriteOptions.OF_LOOKUP_TABLES);
      default -> List.of();
    };
  }
}
