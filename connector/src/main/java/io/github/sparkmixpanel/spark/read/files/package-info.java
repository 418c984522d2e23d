/**
 * Internal. Lists, splits, unpacks and reads the files of any resource.
 *
 * <p>May use {@code spark.scan}, {@code spark.read.column} and what those use.
 */
@NullMarked
package io.github.sparkmixpanel.spark.read.files;

import org.jspecify.annotations.NullMarked;
