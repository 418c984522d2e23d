package io.github.sparkmixpanel.support.io;

import io.github.sparkmixpanel.error.TransferException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * A private temporary file that goes when it is closed, and on Unix even if the JVM is killed. Its
 * faults are unchecked, so that a full disk is never taken for a broken transfer and retried.
 */
public final class ScratchFile implements AutoCloseable {
  /**
   * Writes are buffered, because a socket gives a few KB at a time and a system call for each would
   * be slow.
   */
  private static final int BUFFER_BYTES = 64 << 10;

  private final Path folder;
  private final FileChannel channel;
  private final ByteBuffer unwritten = ByteBuffer.allocate(BUFFER_BYTES);

  public ScratchFile(Path folder) {
    this.folder = folder;
    try {
      channel =
          FileChannel.open(
              Files.createTempFile(folder, "spark-mixpanel-", ".tmp"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Returns a stream that appends to this file whatever is read from it. */
  public InputStream recording(InputStream in) {
    return new BulkInputStream(in) {
      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        int count = in.read(target, offset, Math.min(length, BUFFER_BYTES));
        if (count > unwritten.remaining()) {
          flush();
        }
        unwritten.put(target, offset, Math.max(count, 0));
        return count;
      }
    };
  }

  /** Reads the file from its start. Closing the stream leaves the file open. */
  public InputStream replay() {
    return replay(() -> {});
  }

  public InputStream replay(Closeable onClose) {
    flush();
    return new BulkInputStream(onClose) {
      private long position;

      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        int count = channel.read(ByteBuffer.wrap(target, offset, length), position);
        position += Math.max(count, 0);
        return count;
      }
    };
  }

  /** For a reader that must seek. Closing the channel closes the file. */
  public SeekableByteChannel channel() {
    flush();
    return channel;
  }

  public long size() {
    try {
      return channel.size() + unwritten.position();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Maps a zero-filled part of the file as memory outside the heap. */
  public ByteBuffer map(long position, int size) {
    try {
      return channel.map(FileChannel.MapMode.READ_WRITE, position, size);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private void flush() {
    try {
      unwritten.flip();
      while (unwritten.hasRemaining()) {
        channel.write(unwritten);
      }
      unwritten.clear();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private TransferException failure(IOException cause) {
    return new TransferException(
        "Cannot write a temporary file in %s (%s). Free some space there, or point spark.local.dir at a larger disk."
            .formatted(folder, cause),
        cause);
  }
}
