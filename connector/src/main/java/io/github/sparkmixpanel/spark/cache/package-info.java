/** Internal. Keeps whole exports on a Hadoop file system. The layout is in docs/cache.md. */
@NullMarked
package io.github.sparkmixpanel.spark.cache;

import org.jspecify.annotations.NullMarked;
