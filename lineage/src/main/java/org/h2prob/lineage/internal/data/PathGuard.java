package org.h2prob.lineage.internal.data;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the database knows of two functions that keep a recursion off cycles: one adds a <em>token</em> to a path, which is a text or an array,
 * and the other tests that the path does not have that token yet. Equal guards read paths in the same way.
 */
public interface PathGuard {
    /** Returns the token of a code, as a value that equals only the same token; or null for NULL. */
    @Nullable
    Object token(int code);

    /** Returns the tokens of a seed's path in order, or null unless the test is sure to find each but the last, however the path goes on. */
    @Nullable
    List<Object> tokens(int path);

    /** Returns whether, on paths of these tokens, the test finds a token only where it is. It might find '1' in '12'. */
    boolean tellsApart(Set<Object> tokens);
}
