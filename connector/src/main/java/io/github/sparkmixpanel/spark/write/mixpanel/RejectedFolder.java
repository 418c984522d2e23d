package io.github.sparkmixpanel.spark.write.mixpanel;

import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.WriteOptions;
import io.github.sparkmixpanel.spark.session.HadoopFolders;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import io.github.sparkmixpanel.support.io.Locations;
import io.github.sparkmixpanel.support.json.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** The folder of {@code rejected_path}. */
record RejectedFolder(URI root, SerializableConfiguration hadoop) implements Serializable {
  static RejectedFolder of(Options options, SparkSession spark) {
    Configuration hadoop = HadoopFolders.configuration(spark, options.storage());
    try {
      Path folder = HadoopFolders.create(options.get(WriteOptions.REJECTED_PATH), hadoop);
      // Spark cannot read a folder without files.
      Path empty = new Path(folder, "empty.jsonl");
      if (!folder.getFileSystem(hadoop).exists(empty)) {
        folder.getFileSystem(hadoop).create(empty).close();
      }
      if (folder.toUri().getScheme().equals("file") && !spark.sparkContext().isLocal()) {
        RequestContexts.onDriver()
            .warn(
                "rejected_path is a local path, so each executor keeps its refused rows on its own disk.");
      }
      return new RejectedFolder(folder.toUri(), new SerializableConfiguration(hadoop));
    } catch (IOException | IllegalArgumentException e) {
      throw options.invalid(
          WriteOptions.REJECTED_PATH,
          "it cannot be used (" + e + "); give a folder that can be written");
    }
  }

  @Override
  public String toString() {
    return Locations.describe(root);
  }

  /**
   * One task's file, made at its first line. It gets its name when it is whole, in place of an
   * earlier attempt's.
   */
  final class Part {
    private final Path whole;
    private final Path growing;
    private @Nullable OutputStream out;

    Part(String name, long attempt) {
      this.whole = new Path(new Path(root), name + ".jsonl");
      this.growing = new Path(new Path(root), "_" + name + "-" + attempt + ".tmp");
    }

    void add(ObjectNode line) throws IOException {
      out = out == null ? files().create(growing) : out;
      out.write(Json.toBytes(line));
      out.write('\n');
    }

    /** Returns without a file if no row was refused. */
    void publish() throws IOException {
      files().delete(whole, /* recursive= */ false);
      if (close() && !files().rename(growing, whole)) {
        throw new IOException("Cannot rename a file in " + RejectedFolder.this);
      }
    }

    void discard() throws IOException {
      if (close()) {
        files().delete(growing, /* recursive= */ false);
      }
    }

    private boolean close() throws IOException {
      try (OutputStream open = out) {
        out = null;
        return open != null;
      }
    }

    private FileSystem files() throws IOException {
      return whole.getFileSystem(hadoop.value());
    }
  }
}
