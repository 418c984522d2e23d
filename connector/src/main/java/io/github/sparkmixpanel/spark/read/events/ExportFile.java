package io.github.sparkmixpanel.spark.read.events;

import io.github.sparkmixpanel.support.io.Locations;
import java.io.Serializable;
import java.net.URI;
import org.apache.hadoop.fs.FileStatus;

/**
 * A saved export as it was listed. Its size and date tell it from a later file of the same name.
 */
record ExportFile(URI uri, long bytes, long modifiedAt) implements Serializable {
  static ExportFile of(FileStatus status) {
    return new ExportFile(status.getPath().toUri(), status.getLen(), status.getModificationTime());
  }

  String name() {
    return Locations.describe(uri);
  }
}
