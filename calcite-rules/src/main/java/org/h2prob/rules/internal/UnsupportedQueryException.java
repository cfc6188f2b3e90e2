package org.h2prob.rules.internal;

/** A query has a construct that has no support over uncertain rows. */
public final class UnsupportedQueryException extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int MAX_LENGTH = 160;

    /**
     * Refuses a construct.
     *
     * @param construct its name, as the subject of a sentence
     * @param advice what to write instead
     */
    public UnsupportedQueryException(String construct, String advice) {
        super(abridge(construct) + " is not supported over uncertain rows. " + advice);
    }

    private static String abridge(String construct) {
        String line = construct.replaceAll("\\s+", " ").replace("( ", "(");
        return line.length() <= MAX_LENGTH ? line : line.substring(0, MAX_LENGTH) + "...";
    }
}
