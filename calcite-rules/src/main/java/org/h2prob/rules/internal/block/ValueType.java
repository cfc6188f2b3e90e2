package org.h2prob.rules.internal.block;

/** What capture must know of one of the database's types. */
public interface ValueType {
    /** The type of conditions. The database keeps domain 0 for it. */
    ValueType BOOLEAN = new Simple(0);

    /** Returns the domain in which two values have one code only if no expression can tell them apart. */
    int domain();

    /** Returns the domain in which values that compare as equal, such as 1.0 and 1.00, have one code. */
    int keyDomain();

    /** Returns the type of a column in which one value stands for all that equal it, as in the key of a group. */
    ValueType merged();

    /**
     * Returns whether values stay in their order when they are converted to be compared with another type. Strings do
     * not: 'Z' comes before 'a', but after it once case is ignored.
     */
    boolean keepsOrderWhenConverted();

    /** A type whose equal values are identical. */
    record Simple(int domain) implements ValueType {
        @Override
        public int keyDomain() {
            return domain;
        }

        @Override
        public ValueType merged() {
            return this;
        }

        @Override
        public boolean keepsOrderWhenConverted() {
            return true;
        }
    }
}
