package spectral.neo4j.store;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.neo4j.kernel.api.ExecutionContext;
import org.neo4j.kernel.api.KernelTransaction;
import spectral.graph.Job;

/** Lets several threads read for one transaction, with its rights. They do not see its uncommitted changes. */
final class ExecutionContexts {
    private ExecutionContexts() {}

    static void forEach(Job job, KernelTransaction transaction, int threads, ObjIntConsumer<ExecutionContext> task) {
        List<ExecutionContext> contexts = new ArrayList<>();
        try {
            while (contexts.size() < threads) {
                contexts.add(transaction.createExecutionContext());
            }
            job.forEach(threads, thread -> task.accept(contexts.get(thread), thread));
        } finally {
            for (ExecutionContext context : contexts) {
                context.complete();
                context.close();
            }
        }
    }
}
