package io.github.sparkmixpanel.spark.read.files;

import io.github.sparkmixpanel.error.TransferException;
import io.github.sparkmixpanel.support.io.BulkInputStream;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * A file's bytes. A failure of the storage is unchecked, so that no codec or parser above takes it
 * for a fault in the file, or for its end.
 */
final class StoredFile extends BulkInputStream {
  private final ListedFile file;
  private final FSDataInputStream in;

  private StoredFile(ListedFile file, FSDataInputStream in) {
    super(in);
    this.file = file;
    this.in = in;
  }

  static StoredFile open(ListedFile file, Configuration hadoop) {
    Path path = new Path(file.uri());
    try {
      FileSystem files = path.getFileSystem(hadoop);
      // Hadoop cannot spell the name of such a file's checksum file.
      if (files instanceof ChecksumFileSystem checked && path.getName().contains(":")) {
        files = checked.getRawFileSystem();
      }
      return new StoredFile(file, files.open(path));
    } catch (IOException e) {
      throw new TransferException(
          "Cannot open the file %s, because its storage failed (%s). Every executor must be able to read it."
              .formatted(file.name(), e.getMessage()),
          e);
    }
  }

  @Override
  public int read(byte[] target, int offset, int length) {
    try {
      return in.read(target, offset, length);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public long skip(long count) {
    try {
      in.seek(in.getPos() + count);
      return count;
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private TransferException failure(IOException cause) {
    return new TransferException(
        "The storage failed while the file %s was read (%s). Check the storage and its credentials, and read again."
            .formatted(file.name(), cause.getMessage()),
        cause);
  }
}
