package io.github.sparkmixpanel.spark.read.files;

import io.github.sparkmixpanel.support.io.Locations;
import java.io.Serializable;
import java.net.URI;
import org.apache.hadoop.fs.FileStatus;

/** A file as it was listed. Its size and date tell it from a later file of the same name. */
public record ListedFile(URI uri, long bytes, long modifiedAt) implements Serializable {
  static ListedFile of(FileStatus status) {
    return new ListedFile(status.getPath().toUri(), status.getLen(), status.getModificationTime());
  }

  public String name() {
    return Locations.describe(uri);
  }
}
