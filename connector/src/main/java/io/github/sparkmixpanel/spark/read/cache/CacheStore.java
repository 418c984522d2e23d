package io.github.sparkmixpanel.spark.read.cache;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.support.io.ScratchFile;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** The entries of one project on a file system. Any number of jobs may use it at once. */
final class CacheStore {
  /** A replaced entry is kept this long, because a running job may still read it. */
  private static final Duration GRACE = Duration.ofDays(1);

  private static final String TEMPORARY = "_writing-";

  /** Writes bytes, and may close the stream. */
  @FunctionalInterface
  interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private final FileSystem files;
  private final Path root;

  CacheStore(Path root, Configuration hadoop) throws IOException {
    FileSystem given = root.getFileSystem(hadoop);
    // Entries have a checksum of their own, so the local file system need not write .crc files.
    this.files = given instanceof ChecksumFileSystem checked ? checked.getRawFileSystem() : given;
    this.root = root;
  }

  List<CacheEntry> list(List<CacheKey> keys) throws IOException {
    List<CacheEntry> entries = new ArrayList<>();
    for (CacheKey key : keys) {
      entries.addAll(entriesAmong(statuses(folder(key))));
    }
    return entries;
  }

  /** Copies an entry, and returns whether it was there and whole. */
  boolean copy(CacheEntry entry, ScratchFile to) throws IOException {
    CRC32C checksum = new CRC32C();
    try (InputStream in =
        to.recording(new CheckedInputStream(files.open(entry.file()), checksum))) {
      in.transferTo(OutputStream.nullOutputStream());
    } catch (FileNotFoundException gone) {
      return false;
    }
    return checksum.getValue() == entry.checksum();
  }

  void drop(CacheEntry entry) throws IOException {
    files.delete(entry.file(), false);
  }

  /** A reader never sees a part of the entry, as it gets its name last. */
  void put(CacheKey key, DateRange dates, Instant fetchedAt, boolean divisible, Content content)
      throws IOException {
    Path temporary = new Path(folder(key), TEMPORARY + UUID.randomUUID());
    try {
      CRC32C checksum = new CRC32C();
      try (OutputStream out = new CheckedOutputStream(files.create(temporary), checksum)) {
        content.writeTo(out);
      }
      Path file =
          new CacheEntry(folder(key), dates, fetchedAt, divisible, checksum.getValue()).file();
      if (!files.rename(temporary, file) && !files.exists(file)) {
        throw new IOException("it cannot be renamed");
      }
    } finally {
      files.delete(temporary, false);
    }
  }

  /** Deletes what a killed task left, and entries whose days all have newer ones. */
  void tidy(CacheKey key, Instant now) throws IOException {
    Instant old = now.minus(GRACE);
    List<FileStatus> statuses = statuses(folder(key));
    for (FileStatus status : statuses) {
      if (status.getPath().getName().startsWith(TEMPORARY)
          && status.getModificationTime() < old.toEpochMilli()) {
        files.delete(status.getPath(), false);
      }
    }
    Set<LocalDate> renewed = new HashSet<>();
    Set<DateRange> seen = new HashSet<>();
    for (CacheEntry entry :
        entriesAmong(statuses).stream()
            .filter(entry -> entry.fetchedAt().isBefore(old))
            .sorted(Comparator.comparing(CacheEntry::fetchedAt).reversed())
            .toList()) {
      if (!seen.add(entry.dates()) || entry.dates().stream().allMatch(renewed::contains)) {
        drop(entry);
      } else if (entry.divisible()) {
        entry.dates().stream().forEach(renewed::add);
      }
    }
  }

  private Path folder(CacheKey key) {
    return new Path(root, key.folderName());
  }

  private List<FileStatus> statuses(Path folder) throws IOException {
    try {
      return List.of(files.listStatus(folder));
    } catch (FileNotFoundException nothingKeptYet) {
      return List.of();
    }
  }

  private static List<CacheEntry> entriesAmong(List<FileStatus> statuses) {
    return statuses.stream().flatMap(status -> CacheEntry.of(status.getPath()).stream()).toList();
  }
}
