package org.h2prob.internal.h2.values;

import org.h2.util.HasSQL;
import org.h2.value.DataType;
import org.h2.value.Value;

/** Writes values as SQL literals for people to read. */
public final class Literals {
    private Literals() {}

    /** Unlike H2, it writes no casts, and leaves letters outside ASCII as they are. */
    public static String of(Value value) {
        if (DataType.isCharacterStringType(value.getValueType()) || value.getValueType() == Value.ENUM) {
            String text = value.getString();
            if (text.chars().noneMatch(Character::isISOControl)) {
                return '\'' + text.replace("'", "''") + '\'';
            }
        }
        return value.getSQL(HasSQL.DEFAULT_SQL_FLAGS | HasSQL.NO_CASTS);
    }
}
