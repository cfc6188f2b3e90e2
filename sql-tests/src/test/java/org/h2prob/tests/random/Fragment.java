package org.h2prob.tests.random;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * A piece of SQL that remembers how it was put together, so that it can be made smaller.
 *
 * @param parts text, other fragments and parameters
 * @param role fragments of one role can stand for each other
 */
record Fragment(Role role, List<Object> parts) {
    enum Role {
        QUERY,
        TABLE,
        CONDITION("TRUE"),
        VALUE("NULL"),
        OPTIONAL(""),
        OTHER;

        private final List<String> simplest;

        Role(String... simplest) {
            this.simplest = List.of(simplest);
        }

        /** Fills each {@code %s} of a template with a part. */
        Fragment of(String template, Object... arguments) {
            String[] texts = template.split("%s", -1);
            List<Object> parts = new ArrayList<>(List.of(texts[0]));
            for (int i = 0; i < arguments.length; i++) {
                parts.add(arguments[i]);
                parts.add(texts[i + 1]);
            }
            return new Fragment(this, parts);
        }
    }

    record Parameter(Object value) {}

    static final Fragment NOTHING = Role.OPTIONAL.of("");

    static Fragment join(String separator, List<?> items) {
        return Role.OTHER.of(String.join(separator, Collections.nCopies(items.size(), "%s")), items.toArray());
    }

    /** Returns the text, and appends the values of its parameters to a list. */
    String render(List<Object> values, boolean numbered) {
        StringBuilder text = new StringBuilder();
        for (Object part : parts) {
            if (part instanceof Parameter parameter) {
                if (!numbered || !values.contains(parameter.value())) {
                    values.add(parameter.value());
                }
                text.append(numbered ? "?" + (values.indexOf(parameter.value()) + 1) : "?");
            } else {
                text.append(part instanceof Fragment fragment ? fragment.render(values, numbered) : part);
            }
        }
        return text.toString();
    }

    /** Returns fragments that are one step smaller. H2 will reject some of them. */
    List<Fragment> smaller() {
        List<Fragment> smaller = new ArrayList<>();
        role.simplest.stream()
                .map(role::of)
                .filter(simplest -> !equals(simplest))
                .forEach(smaller::add);
        if (role != Role.OTHER && role != Role.OPTIONAL) {
            descendants().filter(descendant -> descendant.role == role).forEach(smaller::add);
        }
        for (int i = 0; i < parts.size(); i++) {
            if (parts.get(i) instanceof Fragment child) {
                for (Fragment replacement : child.smaller()) {
                    List<Object> changed = new ArrayList<>(parts);
                    changed.set(i, replacement);
                    smaller.add(new Fragment(role, changed));
                }
            }
        }
        return smaller;
    }

    private Stream<Fragment> descendants() {
        return parts.stream()
                .filter(Fragment.class::isInstance)
                .map(Fragment.class::cast)
                .flatMap(child -> Stream.concat(Stream.of(child), child.descendants()));
    }

    @Override
    public String toString() {
        return render(new ArrayList<>(), false);
    }
}
