package org.h2prob.tests.manual;

import java.util.ArrayList;
import java.util.List;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.parser.IncludeSourceSpans;
import org.commonmark.parser.Parser;

/**
 * A fenced block of a Markdown page.
 *
 * @param info what follows the opening fence
 * @param shown the {@code text} block straight after it, or null
 */
record Example(int line, String info, String code, String shown) {
    static List<Example> in(String markdown) {
        List<Example> examples = new ArrayList<>();
        Parser.builder()
                .includeSourceSpans(IncludeSourceSpans.BLOCKS)
                .build()
                .parse(markdown)
                .accept(new AbstractVisitor() {
                    @Override
                    public void visit(FencedCodeBlock block) {
                        String shown = block.getNext() instanceof FencedCodeBlock next
                                        && next.getInfo().equals("text")
                                ? next.getLiteral()
                                : null;
                        examples.add(new Example(
                                block.getSourceSpans().get(0).getLineIndex() + 1,
                                block.getInfo(),
                                block.getLiteral(),
                                shown));
                    }
                });
        return examples;
    }
}
