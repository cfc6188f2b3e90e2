package org.h2prob.lineage.internal.route.lifted.arithmetic;

/** Numbered cells in one kind of arithmetic. All hold 0 at first. */
interface Registers {
    /** Stores an exact probability in a register, and one minus it in the next. */
    void setProbability(int register, double probability);

    void clear(int register);

    /** Adds coefficient × a × b to a register other than those two. */
    void addProduct(int register, int coefficient, int a, int b);

    /** Is told that a register and the next add up to 1, so that the better known can correct the other. */
    default void reconcile(int register) {}

    /** Registers that round, and know by how much at most. */
    interface Rounded extends Registers {
        Enclosure get(int register);
    }
}
