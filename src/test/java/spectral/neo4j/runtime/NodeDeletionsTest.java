package spectral.neo4j.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class NodeDeletionsTest {
    @Test
    void anIdThatWasFreedDuringAReadAndTakenAfterItIsReplaced() throws InterruptedException {
        NodeDeletions deletions = new NodeDeletions();
        deletions.add(3);
        deletions.noteCreated(3);
        deletions.add(7);
        Thread.sleep(2);
        long readEnded = System.currentTimeMillis();
        deletions.noteCreated(7);
        assertThat(LongStream.range(0, 10).filter(deletions.replacedSince(readEnded)))
                .containsExactly(7L);
    }

    @Test
    void itKnowsWhenItHasForgotten() {
        NodeDeletions deletions = new NodeDeletions();
        LongStream.rangeClosed(0, NodeDeletions.MOST_KEPT).forEach(deletions::add);
        deletions.noteCreated(0);
        assertThat(deletions.remembersReuseSince(0)).isTrue();
        assertThat(deletions.replacedSince(0).test(0)).isTrue();
        LongStream.rangeClosed(1, NodeDeletions.MOST_KEPT).forEach(deletions::noteCreated);
        assertThat(deletions.remembersReuseSince(0)).isFalse();
    }
}
