/**
 * The job that the tests submit to each Spark. It is compiled once, against Spark 3.5, so it keeps
 * to calls that are the same in every release: no Scala collections.
 */
@NullMarked
package io.github.sparkmixpanel.it.job;

import org.jspecify.annotations.NullMarked;
