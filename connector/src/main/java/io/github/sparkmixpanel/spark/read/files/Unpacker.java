package io.github.sparkmixpanel.spark.read.files;

import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.support.io.BulkInputStream;
import io.github.sparkmixpanel.support.io.Gunzip;
import io.github.sparkmixpanel.support.io.ScratchFile;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Gives the texts inside a file: one, or one for each entry of a zip. Every codec here fails on a
 * stream that is cut off.
 */
final class Unpacker implements AutoCloseable {
  /** An unpacked file or entry. */
  record Text(String name, InputStream content) {}

  private record Packed(String name, int layers, Opener opener) {}

  @FunctionalInterface
  private interface Opener {
    InputStream open() throws IOException;
  }

  /** Enough for a gzip in a zip that was served in gzip; a file can also hold itself. */
  private static final int MAX_LAYERS = 3;

  private static final int MAGIC_BYTES = 4;

  /** Hidden names, and what macOS, Windows and Hadoop add to a folder. */
  private static final Pattern EXTRA_ENTRY =
      Pattern.compile(
          "(^|/)(__MACOSX/|_temporary/|\\.[^/.]|_SUCCESS$|Thumbs\\.db$|desktop\\.ini$)|\\._COPYING_$");

  private final Path scratchFolder;
  private final Deque<Packed> pending = new ArrayDeque<>();
  private final List<Closeable> archives = new ArrayList<>();

  Unpacker(String name, InputStream file, Path scratchFolder) {
    this.scratchFolder = scratchFolder;
    pending.add(new Packed(name, 0, () -> file));
  }

  /** Returns the next text, which the caller must close, or null after the last. */
  @Nullable Text next() throws IOException {
    while (!pending.isEmpty()) {
      Packed packed = pending.removeFirst();
      if (packed.layers() > MAX_LAYERS) {
        throw new DataException(
            "The file %s is packed more than %s times over: unpack it."
                .formatted(packed.name(), MAX_LAYERS));
      }
      PushbackInputStream in = new PushbackInputStream(packed.opener().open(), MAGIC_BYTES);
      byte[] head = in.readNBytes(MAGIC_BYTES);
      in.unread(head);
      String magic = HexFormat.of().formatHex(head);
      if (magic.matches("504b0(304|506|708)")) {
        addEntries(packed, in);
        continue;
      }
      Opener codec = codecFor(packed.name(), magic, in);
      if (codec == null) {
        return new Text(packed.name(), in);
      }
      pending.addFirst(new Packed(packed.name(), packed.layers() + 1, codec));
    }
    return null;
  }

  @Override
  public void close() {
    archives.forEach(IOUtils::closeQuietly);
  }

  private static @Nullable Opener codecFor(String name, String magic, InputStream in) {
    if (magic.startsWith("1f")) {
      return () -> new Gunzip(in);
    }
    if (magic.startsWith("425a68")) {
      return () ->
          new BZip2CompressorInputStream(
              new BufferedInputStream(in, 64 << 10), /* decompressConcatenated= */ true);
    }
    // The second is a frame of notes, with which pzstd begins.
    if (magic.matches("28b52ffd|5.2a4d18")) {
      return () -> new Unzstd(name, in);
    }
    return HadoopUnpack.codecFor(name, magic)
        .<Opener>map(codec -> () -> new HadoopUnpack(codec, in))
        .orElse(null);
  }

  /** A zip lists its entries at its end. Read as a stream, one that lacks some would seem whole. */
  private void addEntries(Packed zip, InputStream in) throws IOException {
    ScratchFile copy = new ScratchFile(scratchFolder);
    archives.add(copy::close);
    try (in) {
      copy.recording(in).transferTo(OutputStream.nullOutputStream());
    }
    ZipFile archive = open(copy);
    archives.add(archive);
    if (archive.getEntry("[Content_Types].xml") != null) {
      throw new DataException(
          "The file %s is an Office document: save it as CSV, and read that with spark.read.csv."
              .formatted(zip.name()));
    }
    for (ZipArchiveEntry entry : filesIn(archive, zip.name())) {
      String name = zip.name() + "!/" + entry.getName();
      if (!archive.canReadEntryData(entry)) {
        throw new DataException(
            "The file %s is encrypted, or packed in a rare way: unpack it.".formatted(name));
      }
      pending.add(
          new Packed(
              name,
              zip.layers() + 1,
              () -> checked(archive.getInputStream(entry), entry.getCrc())));
    }
  }

  private static List<ZipArchiveEntry> filesIn(ZipFile archive, String name) {
    List<ZipArchiveEntry> files =
        Collections.list(archive.getEntries()).stream()
            .filter(entry -> !entry.isDirectory() && !EXTRA_ENTRY.matcher(entry.getName()).find())
            .toList();
    if (files.isEmpty()) {
      throw new DataException(
          "The file %s is a zip archive of no files, or only hidden ones: check the path, or unpack it."
              .formatted(name));
    }
    if (files.stream().anyMatch(entry -> entry.getName().contains(StreamSinkFiles.LOG + "/"))) {
      throw new DataException(
          "The file %s is a zip of a stream's folder, which may hold uncommitted files: unpack it."
              .formatted(name));
    }
    // Of archives that were joined, only the last one's entries are listed.
    if (archive.getFirstLocalFileHeaderOffset() > MAGIC_BYTES) {
      throw new DataException(
          "The file %s is several zip archives joined together: read them as separate files."
              .formatted(name));
    }
    return files;
  }

  private static ZipFile open(ScratchFile copy) throws IOException {
    try {
      return new ZipFile(copy.channel());
    } catch (IOException e) {
      throw new IOException("the zip archive lacks its end, or is corrupt", e);
    }
  }

  private static InputStream checked(InputStream entry, long expected) {
    CRC32 checksum = new CRC32();
    return new BulkInputStream(entry) {
      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        int count = entry.read(target, offset, length);
        checksum.update(target, offset, Math.max(count, 0));
        if (count < 0 && checksum.getValue() != expected) {
          throw new IOException("the zip entry fails its checksum");
        }
        return count;
      }
    };
  }
}
