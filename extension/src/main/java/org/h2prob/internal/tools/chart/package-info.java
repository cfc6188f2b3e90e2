/** What a chart shows, whether it is drawn in a terminal or on a page. */
@NullMarked
package org.h2prob.internal.tools.chart;

import org.jspecify.annotations.NullMarked;
