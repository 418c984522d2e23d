/** Internal. Runs a read part by part, for the Workspace. */
@NullMarked
package io.github.sparkmixpanel.spark.fetch;

import org.jspecify.annotations.NullMarked;
