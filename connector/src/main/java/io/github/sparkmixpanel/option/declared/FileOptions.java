package io.github.sparkmixpanel.option.declared;

import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.option.declared.EventOptions.MalformedLines;
import io.github.sparkmixpanel.option.declared.EventOptions.MetadataColumn;
import java.util.List;

/**
 * The options that read profiles or identities from files. A session or a catalog cannot set them,
 * since there these names are meant for events.
 */
public final class FileOptions {
  public static final Option<List<String>> FILES =
      EventOptions.FILES.describedAs(
          "Read these files, from any Hadoop file system. Identities need it.");

  public static final Option<MalformedLines> MALFORMED_LINES =
      EventOptions.MALFORMED_LINES.describedAs("Skipped lines of files are counted and warned of.");

  public static final Option<List<MetadataColumn>> METADATA_COLUMNS =
      Option.of(
          EventOptions.METADATA_COLUMNS.name(),
          OptionTypes.listOf(
              OptionTypes.choice(List.of(MetadataColumn.SOURCE_FILE, MetadataColumn.PROJECT_ID))),
          "Make a hidden column an ordinary one: `source_file` of files, or `project_id` of profiles from the API.");

  public static final OptionGroup GROUP =
      OptionGroup.of("Files (profiles and identities)", FILES, MALFORMED_LINES, METADATA_COLUMNS);

  private FileOptions() {}
}
