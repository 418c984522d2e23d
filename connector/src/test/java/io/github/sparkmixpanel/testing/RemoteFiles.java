package io.github.sparkmixpanel.testing;

import java.io.IOException;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/**
 * Local files behind {@code remote://…}, which demands a key, can fail, and refuses to seek back.
 */
public final class RemoteFiles extends RawLocalFileSystem {
  public static final String KEY = "made-up-key";
  public static final Map<String, String> OPTIONS =
      Map.of(
          "fs.remote.impl",
          RemoteFiles.class.getName(),
          "fs.remote.impl.disable.cache",
          "true",
          "fs.remote.account.key",
          KEY);

  private URI uri;

  @Override
  public void initialize(URI name, Configuration hadoop) throws IOException {
    if (!KEY.equals(hadoop.get("fs.remote.account.key"))) {
      throw new IOException("403 Forbidden");
    }
    super.initialize(name, hadoop);
    uri = name.resolve("/");
  }

  @Override
  public URI getUri() {
    return uri == null ? super.getUri() : uri;
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    FileStatus local = super.getFileStatus(path);
    return new FileStatus(
        local.getLen(),
        local.isDirectory(),
        1,
        1 << 20,
        local.getModificationTime(),
        local.getPath());
  }

  @Override
  public boolean exists(Path path) throws IOException {
    requireAllowed(path);
    return super.exists(path);
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    requireAllowed(path);
    return new FSDataInputStream(
        new Forward(
            super.open(path, bufferSize),
            getConf().getLong("fs.remote.fails.after", Long.MAX_VALUE)));
  }

  private void requireAllowed(Path path) throws AccessDeniedException {
    String denied = getConf().get("fs.remote.denies");
    if (denied != null && path.toString().contains(denied)) {
      throw new AccessDeniedException("403 Forbidden");
    }
  }

  private static final class Forward extends FSInputStream {
    private final FSDataInputStream in;
    private final long failsAfter;

    Forward(FSDataInputStream in, long failsAfter) {
      this.in = in;
      this.failsAfter = failsAfter;
    }

    @Override
    public void seek(long position) throws IOException {
      if (position < in.getPos()) {
        throw new IOException("a seek back");
      }
      in.seek(position);
    }

    @Override
    public long getPos() throws IOException {
      return in.getPos();
    }

    @Override
    public boolean seekToNewSource(long position) {
      return false;
    }

    @Override
    public int read() throws IOException {
      return in.read();
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      if (in.getPos() >= failsAfter) {
        throw new IOException("503 Slow Down");
      }
      return in.read(target, offset, (int) Math.min(length, failsAfter - in.getPos()));
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
