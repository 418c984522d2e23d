package io.github.sparkmixpanel.spark.session;

import io.github.sparkmixpanel.option.StorageSettings;
import io.github.sparkmixpanel.spark.compat.SessionInternals;
import io.github.sparkmixpanel.support.io.HomeFolder;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/** Folders that an option names, on any of Hadoop's file systems. */
public final class HadoopFolders {
  private HadoopFolders() {}

  /** Returns the session's Hadoop settings, with those of a read or a write laid over them. */
  public static Configuration configuration(SparkSession spark, StorageSettings settings) {
    Configuration hadoop = SessionInternals.hadoopConf(spark);
    settings.values().forEach(hadoop::set);
    return hadoop;
  }

  /** Reads a path as people type it. Hadoop would take {@code export-10:00.json} for a scheme. */
  public static Path parse(String text) {
    if (text.startsWith("~/")) {
      return new Path(HomeFolder.folder() + text.substring(1));
    }
    return text.matches("[^/:]*:([^/\\\\].*)?") ? new Path(null, null, text) : new Path(text);
  }

  /** Makes the folder if it is missing, and returns its full path. */
  public static Path create(String text, Configuration hadoop) throws IOException {
    Path folder = parse(text);
    FileSystem files = folder.getFileSystem(hadoop);
    if (!(files.exists(folder)
        ? files.getFileStatus(folder).isDirectory()
        : files.mkdirs(folder))) {
      throw new IOException("no folder can be made there");
    }
    return files.makeQualified(folder);
  }
}
