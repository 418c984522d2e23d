package io.github.sparkmixpanel.spark.compat;

import io.github.sparkmixpanel.support.Lazy;
import java.util.function.Supplier;
import org.apache.spark.Dependency;
import org.apache.spark.OneToOneDependency;
import org.apache.spark.Partition;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.Nil$;
import scala.reflect.ClassTag$;

/**
 * An RDD that is made only when a job needs it. Making the RDD of an adaptive plan runs its
 * shuffles, which {@code explain()} must not do.
 */
public final class DeferredRdd extends RDD<InternalRow> {
  private static final long serialVersionUID = 1;

  private final transient Lazy<RDD<InternalRow>> maker;
  private @Nullable RDD<InternalRow> made;

  public DeferredRdd(SparkContext context, Supplier<JavaRDD<InternalRow>> rows) {
    // Only this constructor has the same signature in Scala 2.12 and 2.13.
    super(context.emptyRDD(ClassTag$.MODULE$.Object()), ClassTag$.MODULE$.apply(InternalRow.class));
    this.maker = new Lazy<>(() -> rows.get().rdd());
  }

  /** This return type is 2.13's, and for 2.12's the compiler adds a bridge. */
  @Override
  public scala.collection.immutable.Seq<Dependency<?>> getDependencies() {
    return Nil$.MODULE$.<Dependency<?>>$colon$colon(new OneToOneDependency<>(made()));
  }

  @Override
  public Partition[] getPartitions() {
    return made().partitions();
  }

  @Override
  public scala.collection.Iterator<InternalRow> compute(Partition partition, TaskContext task) {
    return made().iterator(partition, task);
  }

  private RDD<InternalRow> made() {
    if (made == null) {
      made = maker.get();
    }
    return made;
  }
}
