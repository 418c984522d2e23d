package io.github.sparkmixpanel.account.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.support.Warnings;
import io.github.sparkmixpanel.support.io.Folders;
import io.github.sparkmixpanel.support.io.Utf8Stream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;

/**
 * A small file that holds secrets, under the rules of Mixpanel's client.
 *
 * @param home below which no folder may be a symlink either
 */
public record PrivateFile(Path path, Path home) {
  static final int MAX_BYTES = 1 << 20;

  private static final Set<PosixFilePermission> FOR_FILE =
      PosixFilePermissions.fromString("rw-------");
  private static final Set<PosixFilePermission> FOR_FOLDER =
      PosixFilePermissions.fromString("rwx------");

  public boolean exists() {
    return Files.exists(path, LinkOption.NOFOLLOW_LINKS);
  }

  /** Returns the text, whichever Unicode encoding it was saved in, or empty if there is no file. */
  public Optional<String> read() {
    if (!exists()) {
      return Optional.empty();
    }
    try {
      requireSafe();
      try (InputStream text =
          Utf8Stream.of(Files.newInputStream(path, LinkOption.NOFOLLOW_LINKS))) {
        return Optional.of(
            UTF_8.newDecoder().decode(ByteBuffer.wrap(text.readAllBytes())).toString());
      }
    } catch (CharacterCodingException e) {
      throw new ConfigException(path + " is not UTF-8 text. Save it as UTF-8.", e);
    } catch (IOException e) {
      throw new ConfigException("Cannot read " + path + ": " + e, e);
    }
  }

  /** For a file that can be made again. */
  public Optional<String> readOrWarn() {
    try {
      return read();
    } catch (ConfigException refused) {
      Warnings.log(refused.getMessage() + " It is ignored for now.");
      return Optional.empty();
    }
  }

  /** Replaces the file in one step, so that no reader sees a part of it. */
  public void write(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    if (bytes.length > MAX_BYTES) {
      throw new ConfigException(
          path + " would be over 1 MiB, which Mixpanel's client refuses to read.");
    }
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      throw new ConfigException("Cannot write " + path + ": it is a folder, not a file.");
    }
    Path temporary = path.resolveSibling(path.getFileName() + ".tmp." + UUID.randomUUID());
    try {
      try (FileChannel out = create(temporary, StandardOpenOption.CREATE_NEW)) {
        Channels.newOutputStream(out).write(bytes);
        out.force(true);
      }
      Files.move(temporary, path, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      Folders.deleteQuietly(temporary);
      throw new ConfigException("Cannot write " + path + ": " + e, e);
    }
  }

  public boolean delete() {
    try {
      refuseLinkedFolders();
      return !Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS) && Files.deleteIfExists(path);
    } catch (IOException e) {
      throw new ConfigException("Cannot delete " + path + ": " + e, e);
    }
  }

  /** Runs the action while no other thread or process of this connector works on the file. */
  public <T> T locked(Supplier<T> action) {
    Path lockFile = path.resolveSibling(path.getFileName() + ".lock");
    return FileLocks.holding(lockFile, () -> create(lockFile, StandardOpenOption.CREATE), action);
  }

  private FileChannel create(Path sibling, StandardOpenOption creation) throws IOException {
    refuseLinks();
    Path folder = requireNonNull(sibling.getParent());
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder, only(FOR_FOLDER));
    }
    return FileChannel.open(
        sibling,
        Set.of(creation, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS),
        only(FOR_FILE));
  }

  private void requireSafe() throws IOException {
    refuseLinks();
    if (!Files.isRegularFile(path)) {
      throw refusal(path, "is not a regular file", "mv %1$s %1$s.old");
    }
    if (isPosix() && !FOR_FOLDER.containsAll(Files.getPosixFilePermissions(path))) {
      throw refusal(path, "is open to other users", "chmod 600 %s");
    }
    if (Files.size(path) > MAX_BYTES) {
      throw refusal(path, "is over the limit of 1 MiB", "mv %1$s %1$s.old");
    }
  }

  private void refuseLinks() {
    refuseLinkedFolders();
    refuseLink(path);
  }

  private void refuseLinkedFolders() {
    for (Path folder = path.getParent();
        folder != null && folder.startsWith(home) && !folder.equals(home);
        folder = folder.getParent()) {
      refuseLink(folder);
    }
  }

  private static void refuseLink(Path path) {
    if (Files.isSymbolicLink(path)) {
      String copyInPlace = "cp -RLp %1$s %1$s.new && rm %1$s && mv %1$s.new %1$s";
      throw refusal(path, "is a symlink", Files.exists(path) ? copyInPlace : "rm %s");
    }
  }

  private static ConfigException refusal(Path path, String fault, String command) {
    String text = path.toString();
    String quoted = text.matches("[\\w/.-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
    return new ConfigException(
        "%s %s, so it is not trusted with credentials. Run: %s"
            .formatted(path, fault, command.formatted(quoted)));
  }

  private FileAttribute<?>[] only(Set<PosixFilePermission> permissions) {
    return isPosix()
        ? new FileAttribute<?>[] {PosixFilePermissions.asFileAttribute(permissions)}
        : new FileAttribute<?>[0];
  }

  private boolean isPosix() {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
