/** The planner rules. Each absorbs one operator whose inputs are captured, until one node holds the whole query. */
@NullMarked
package org.h2prob.rules.internal.capture;

import org.jspecify.annotations.NullMarked;
