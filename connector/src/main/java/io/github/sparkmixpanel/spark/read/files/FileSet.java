package io.github.sparkmixpanel.spark.read.files;

import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.StorageSettings;
import io.github.sparkmixpanel.spark.session.HadoopFolders;
import io.github.sparkmixpanel.spark.session.SparkSettings;
import io.github.sparkmixpanel.support.Lists;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/** The files of a read. They are listed once, at {@code load()}. */
public record FileSet(List<ListedFile> files, StorageSettings storage) {
  /** Any file may be compressed, which shrinks an export about so much at most. */
  private static final int INFLATION = 20;

  /** Splitting such a file would only make idle tasks. Its content still decides how it is read. */
  private static final Pattern COMPRESSED_NAME =
      Pattern.compile("(?i)\\.(gz|gzip|bz2|zst|zstd|zip|snappy|lz4|deflate)$");

  public static FileSet list(Options options, Option<List<String>> paths, SparkSession spark) {
    Configuration hadoop = HadoopFolders.configuration(spark, options.storage());
    SortedSet<ListedFile> files = new TreeSet<>(Comparator.comparing(ListedFile::uri));
    for (String pattern : options.get(paths)) {
      try {
        List<ListedFile> found = FileListing.list(HadoopFolders.parse(pattern), hadoop);
        if (found.isEmpty()) {
          throw options.invalid(
              paths, "no file matches " + Option.quote(pattern) + "; check the path");
        }
        files.addAll(found);
      } catch (IllegalArgumentException e) {
        throw options.invalid(
            paths, "it cannot be listed (" + e.getMessage() + "); check the path");
      } catch (IOException e) {
        throw options.invalid(
            paths,
            "the storage failed to list it ("
                + e
                + "); check the storage, its credentials and the path");
      }
    }
    return new FileSet(List.copyOf(files), options.storage());
  }

  public String name() {
    return files.get(0).name() + (files.size() == 1 ? "" : " and other files");
  }

  public FileSet only(Predicate<ListedFile> wanted) {
    return new FileSet(files.stream().filter(wanted).toList(), storage);
  }

  public OptionalLong estimatedBytes() {
    return OptionalLong.of(files.stream().mapToLong(ListedFile::bytes).sum() * INFLATION);
  }

  /** Returns all files whole, for one task or for the driver. */
  public List<FileSplit> inTurn(SparkSession spark) {
    Broadcast<SerializableConfiguration> hadoop = broadcastSettings(spark);
    return Lists.map(files, file -> new FileSplit(file, 0, FileSplit.END_OF_FILE, hadoop));
  }

  /** Splits large files and packs small ones, in order, by the settings of Spark's own sources. */
  public List<List<FileSplit>> partitions(SparkSession spark) {
    long openCost = SparkSettings.bytes(spark, "spark.sql.files.openCostInBytes");
    long total = files.stream().mapToLong(file -> file.bytes() + openCost).sum();
    long target =
        Math.min(
            SparkSettings.bytes(spark, "spark.sql.files.maxPartitionBytes"),
            Math.max(openCost, total / SparkSettings.taskSlots(spark)));
    List<List<FileSplit>> partitions = new ArrayList<>();
    long filled = 0;
    for (FileSplit whole : inTurn(spark)) {
      boolean isCompressed = COMPRESSED_NAME.matcher(whole.file().name()).find();
      for (FileSplit split :
          isCompressed ? List.of(whole) : whole.splitEvery(Math.max(1, target))) {
        if (partitions.isEmpty() || filled + split.bytes() > target) {
          partitions.add(new ArrayList<>());
          filled = 0;
        }
        partitions.get(partitions.size() - 1).add(split);
        filled += split.bytes() + openCost;
      }
    }
    return partitions;
  }

  /** The settings are some 100 KB, and slow to read, so each executor gets them once. */
  private Broadcast<SerializableConfiguration> broadcastSettings(SparkSession spark) {
    return JavaSparkContext.fromSparkContext(spark.sparkContext())
        .broadcast(new SerializableConfiguration(HadoopFolders.configuration(spark, storage)));
  }
}
