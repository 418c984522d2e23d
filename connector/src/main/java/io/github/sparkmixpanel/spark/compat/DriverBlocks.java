package io.github.sparkmixpanel.spark.compat;

import io.github.sparkmixpanel.error.StorageException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.StorageLevels;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.BlockId;
import org.apache.spark.storage.BlockManager;
import org.apache.spark.storage.BlockResult;
import org.apache.spark.storage.BroadcastBlockId;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;

/**
 * Numbered blocks of bytes on the driver's disk, which executors fetch from Spark's block manager.
 *
 * <p>A broadcast would keep them in every heap that they pass through. They only borrow the id of
 * one, so that Spark deletes them with it, once nothing on the driver refers to this object.
 */
public final class DriverBlocks implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final ClassTag<byte[]> BYTES = ClassTag$.MODULE$.apply(byte[].class);

  private final Broadcast<Boolean> owner;

  public DriverBlocks(SparkContext context) {
    owner = JavaSparkContext.fromSparkContext(context).broadcast(true);
  }

  public void put(int number, byte[] bytes) {
    if (!internal(
        () -> manager().putSingle(id(number), bytes, StorageLevels.DISK_ONLY, true, BYTES))) {
      throw new StorageException(
          "The driver cannot keep rows in spark.local.dir: make room there.");
    }
  }

  public byte[] get(int number) {
    return internal(() -> fetch(number));
  }

  public void delete() {
    owner.destroy();
  }

  private byte[] fetch(int number) {
    scala.Option<BlockResult> block = manager().get(id(number), BYTES);
    if (block.isEmpty()) {
      throw new StorageException("Rows could not be fetched from the driver: run the query again.");
    }
    // Spark releases a block once it has been read to its end.
    List<Object> values = new ArrayList<>();
    for (scala.collection.Iterator<Object> all = block.get().data(); all.hasNext(); ) {
      values.add(all.next());
    }
    return (byte[]) values.get(0);
  }

  private BlockId id(int number) {
    return new BroadcastBlockId(owner.id(), "rows" + number);
  }

  private static BlockManager manager() {
    return SparkEnv.get().blockManager();
  }

  private static <T> T internal(Supplier<T> call) {
    return Internals.orFail(
        call, "reading DuckDB on a cluster", "Query the file with a Workspace instead.");
  }
}
