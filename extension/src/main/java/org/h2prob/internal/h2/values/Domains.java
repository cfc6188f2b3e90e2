package org.h2prob.internal.h2.values;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.h2.engine.SessionLocal;
import org.h2.value.DataType;
import org.h2.value.TypeInfo;
import org.h2prob.rules.internal.block.ValueType;
import org.jspecify.annotations.Nullable;

/** Numbers the domains of one query. */
public final class Domains {
    private final SessionLocal session;
    private final List<Domain> domains = new ArrayList<>();
    private final Map<TypeInfo, Integer> merged = new HashMap<>();

    private record H2Type(TypeInfo info, int domain, int keyDomain, int mergedDomain) implements ValueType {
        @Override
        public ValueType merged() {
            return new H2Type(info, mergedDomain, keyDomain, mergedDomain);
        }

        @Override
        public boolean keepsOrderWhenConverted() {
            return !DataType.isStringType(info.getValueType());
        }
    }

    public Domains(SessionLocal session) {
        this.session = session;
        domains.add(ValueType.BOOLEAN.domain(), Domain.keys(TypeInfo.TYPE_BOOLEAN, session));
    }

    public int size() {
        return domains.size();
    }

    public Domain get(int number) {
        return domains.get(number);
    }

    public ValueType type(TypeInfo info) {
        Domain keys = Domain.keys(info, session);
        return new H2Type(info, number(keys.isExact() ? keys : Domain.IDENTITIES), number(keys), merged(info));
    }

    /** Returns the type of a column that is declared as one type, and gets values of others with no conversion. */
    public ValueType ofAnyValues(TypeInfo declared) {
        return new H2Type(
                declared, number(Domain.IDENTITIES), number(Domain.keys(declared, session)), merged(declared));
    }

    /** As for {@link #answers}, but one for each type, so that 1.0 is not spelled as a column of 1.00s has it. */
    private int merged(TypeInfo info) {
        return merged.computeIfAbsent(info, this::answers);
    }

    public static TypeInfo info(ValueType type) {
        return type instanceof H2Type own ? own.info : TypeInfo.TYPE_BOOLEAN;
    }

    /** Returns the domain whose codes decide a comparison, or null if only H2 can. */
    public @Nullable Integer comparing(TypeInfo left, TypeInfo right) {
        Domain domain = Domain.comparing(left, right, session);
        return domain == null ? null : number(domain);
    }

    /**
     * Returns the domain for a column of the answers. Where equal values can look different it is a new one, so that
     * an answer is spelled as in its own column and not as in one that it was joined with.
     */
    public int answers(TypeInfo info) {
        Domain keys = Domain.keys(info, session);
        if (keys.isExact()) {
            return number(keys);
        }
        domains.add(keys);
        return domains.size() - 1;
    }

    private int number(Domain domain) {
        if (!domains.contains(domain)) {
            domains.add(domain);
        }
        return domains.indexOf(domain);
    }
}
