package io.github.sparkmixpanel.spark.session;

import io.github.sparkmixpanel.support.io.HomeFolder;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Folders that an option names, on any of Hadoop's file systems. */
public final class HadoopFolders {
  private HadoopFolders() {}

  /** Makes the folder if it is missing, and returns its full path. */
  public static Path create(String text, Configuration hadoop) throws IOException {
    Path folder = new Path(text.startsWith("~/") ? HomeFolder.folder() + text.substring(1) : text);
    FileSystem files = folder.getFileSystem(hadoop);
    if (!(files.exists(folder)
        ? files.getFileStatus(folder).isDirectory()
        : files.mkdirs(folder))) {
      throw new IOException("no folder can be made there");
    }
    return files.makeQualified(folder);
  }
}
