package io.github.sparkmixpanel.spark.events;

import java.util.List;
import org.apache.spark.sql.connector.read.InputPartition;
import org.jspecify.annotations.Nullable;

/** The pieces that one task reads in turn, until it has {@code limit} rows. */
record EventPartition(String originName, List<EventPiece> pieces, @Nullable Integer limit)
    implements InputPartition {}
