/**
 * Internal. A sync's table in Delta Lake or Iceberg, through Spark's own SQL and neither's classes.
 *
 * <p>A lake has no transaction over several commits. So rows are committed before the state that
 * describes them, and the state holds a checksum of each day, which shows what a kill, a restore or
 * another writer has left.
 *
 * <p>May use {@code sync.table} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.sync.lake;

import org.jspecify.annotations.NullMarked;
