/** Internal. Asks Mixpanel for a report, and reads its reply as a table. */
@NullMarked
package io.github.sparkmixpanel.report;

import org.jspecify.annotations.NullMarked;
