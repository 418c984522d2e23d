package io.github.sparkmixpanel.spark.read.events;

import java.util.List;

/** How one selection of events will be read. */
interface ChunkPlan {
  /** Returns the chunks, grouped into one list for each input partition. */
  List<List<Chunk>> partitions();

  /** Says what will be read, and at what cost. */
  List<String> facts();
}
