package org.h2prob.rules.internal.capture;

import java.util.List;
import org.apache.calcite.rel.core.Project;
import org.h2prob.rules.internal.block.Block;

/** A projection is composed with the select list of the block under it. */
final class ProjectRule extends CaptureRule<Project> {
    ProjectRule() {
        super(Project.class, 1);
    }

    @Override
    Block absorb(Project project, List<Block> inputs, Capture capture) {
        Block input = inputs.get(0);
        return input.selecting(capture.terms(project, project.getProjects(), input.select()));
    }
}
