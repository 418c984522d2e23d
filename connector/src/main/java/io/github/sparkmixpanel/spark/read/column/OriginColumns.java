package io.github.sparkmixpanel.spark.read.column;

import io.github.sparkmixpanel.auth.Access;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.EventOptions.MetadataColumn;
import java.util.List;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/** The hidden columns that say where a row came from: a file, or else a project. */
public final class OriginColumns {
  public static final StructField SOURCE_FILE =
      DataTypes.createStructField(
          Spelling.of(MetadataColumn.SOURCE_FILE), DataTypes.StringType, false);

  /** A read with a project secret lacks it, since nothing shows which project that is of. */
  public static final StructField PROJECT_ID =
      DataTypes.createStructField(Spelling.of(MetadataColumn.PROJECT_ID), DataTypes.LongType, true);

  private OriginColumns() {}

  /** Fails if the option names {@code project_id}, and the read cannot know it. */
  public static void requireKnownProject(
      Options options, Option<List<MetadataColumn>> option, Access access) {
    if (access.provenProjectId() == null
        && options.find(option).orElse(List.of()).contains(MetadataColumn.PROJECT_ID)) {
      throw options.invalid(
          option,
          "an api_secret picks its own project, whatever project_id says; leave the column out, and add it with lit()");
    }
  }

  /** Fails if the option names the column of the other origin. */
  public static void requireFitting(
      Options options, Option<List<MetadataColumn>> option, boolean isOfFiles) {
    if (options
        .find(option)
        .orElse(List.of())
        .contains(isOfFiles ? MetadataColumn.PROJECT_ID : MetadataColumn.SOURCE_FILE)) {
      throw options.invalid(
          option,
          isOfFiles
              ? "files do not name their project, so leave project_id out"
              : "source_file needs the option files");
    }
  }
}
