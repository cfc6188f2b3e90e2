package org.h2prob.rules.internal.capture;

import java.util.Collections;
import java.util.List;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.tools.RelBuilderFactory;
import org.h2prob.rules.internal.block.Block;
import org.jspecify.annotations.Nullable;

/** The shape of every rule: an operator over captured inputs becomes one captured node. */
abstract class CaptureRule<R extends RelNode> extends RelRule<CaptureRule.Pattern> {
    private final Class<R> operator;

    CaptureRule(Class<R> operator, int inputs) {
        super(new Pattern(
                operands(operator, inputs), "Capture" + operator.getSimpleName(), RelFactories.LOGICAL_BUILDER));
        this.operator = operator;
    }

    private static OperandTransform operands(Class<? extends RelNode> operator, int inputs) {
        OperandTransform captured = input -> input.operand(Captured.class).noInputs();
        return inputs == 0
                ? node -> node.operand(operator).noInputs()
                : node -> node.operand(operator)
                        .inputs(Collections.nCopies(inputs, captured).toArray(OperandTransform[]::new));
    }

    /** Returns whether the rule covers this form of its operator. */
    boolean covers(R node) {
        return true;
    }

    /** Returns the block that has the rows of the operator. */
    abstract Block absorb(R node, List<Block> inputs, Capture capture);

    @Override
    public final boolean matches(RelOptRuleCall call) {
        R node = operator.cast(call.rel(0));
        return node.getInputs().size() == call.rels.length - 1 && covers(node);
    }

    @Override
    public final void onMatch(RelOptRuleCall call) {
        R node = operator.cast(call.rel(0));
        List<Block> inputs = call.getRelList().stream()
                .skip(1)
                .map(input -> ((Captured) input).block())
                .toList();
        Capture capture = call.getPlanner().getContext().unwrapOrThrow(Capture.class);
        capture.checkStop();
        call.transformTo(new Captured(node, absorb(node, inputs, capture)));
    }

    /** What Calcite needs to match a rule. The rules have no options, so none is ever rebuilt from its pattern. */
    record Pattern(
            OperandTransform operandSupplier, @Nullable String description, RelBuilderFactory relBuilderFactory)
            implements RelRule.Config {
        @Override
        public RelOptRule toRule() {
            throw new UnsupportedOperationException("Capture rules are made by their constructors");
        }

        @Override
        public Pattern withOperandSupplier(OperandTransform transform) {
            return new Pattern(transform, description, relBuilderFactory);
        }

        @Override
        public Pattern withDescription(@Nullable String text) {
            return new Pattern(operandSupplier, text, relBuilderFactory);
        }

        @Override
        public Pattern withRelBuilderFactory(RelBuilderFactory factory) {
            return new Pattern(operandSupplier, description, factory);
        }
    }
}
