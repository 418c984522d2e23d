/** Internal. Asks Mixpanel what a project holds, and reads each list as a table. */
@NullMarked
package io.github.sparkmixpanel.listing;

import org.jspecify.annotations.NullMarked;
