package org.h2prob.internal.h2;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class H2VersionTest {
    @Test
    void acceptsOnlyTheReleasesWhoseInternalsAreKnown() {
        assertThat(List.of(H2Version.OLDEST, "2.5.252", "2.5.259-SNAPSHOT")).allMatch(H2Version::isSupported);
        assertThat(List.of("1.4.200", "2.2.224", "2.3.230", "2.6.260", "3.0.300"))
                .noneMatch(H2Version::isSupported);
    }
}
