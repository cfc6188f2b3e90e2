package org.h2prob.compiler.internal.nnf;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Constructor;
import org.h2prob.compiler.Ddnnf;
import org.h2prob.compiler.Dnnf;
import org.h2prob.compiler.Vtree;
import org.jspecify.annotations.Nullable;

/**
 * The way between an {@link Nnf} and the public types. Whoever wraps a circuit vouches for its class.
 *
 * <p>Java has no visibility for "this library only", and a public constructor would let anyone declare a circuit
 * deterministic. So the members are package-private, and are reached by reflection here and nowhere else.
 */
public final class Wrapping {
    private static final Constructor<Dnnf> DNNF = constructor(Dnnf.class);
    private static final Constructor<Ddnnf> DDNNF = constructor(Ddnnf.class);
    private static final VarHandle NNF = field();

    private Wrapping() {}

    /** Wraps a decomposable circuit, which the vtree structures if there is one. */
    public static Dnnf dnnf(Nnf nnf, @Nullable Vtree vtree) {
        return create(DNNF, nnf, vtree);
    }

    /** Wraps a decomposable and deterministic circuit. It need not be smooth. */
    public static Ddnnf ddnnf(Nnf nnf, @Nullable Vtree vtree) {
        return create(DDNNF, nnf, vtree);
    }

    public static Nnf nnf(Dnnf circuit) {
        return (Nnf) NNF.get(circuit);
    }

    private static <T> T create(Constructor<T> constructor, Nnf nnf, @Nullable Vtree vtree) {
        try {
            return constructor.newInstance(nnf, vtree);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("Cannot call " + constructor, e);
        }
    }

    private static <T> Constructor<T> constructor(Class<T> type) {
        try {
            Constructor<T> constructor = type.getDeclaredConstructor(Nnf.class, Vtree.class);
            constructor.setAccessible(true);
            return constructor;
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("Cannot reach the constructor of " + type, e);
        }
    }

    private static VarHandle field() {
        try {
            return MethodHandles.privateLookupIn(Dnnf.class, MethodHandles.lookup())
                    .findVarHandle(Dnnf.class, "nnf", Nnf.class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("Cannot reach the nodes of a Dnnf", e);
        }
    }
}
