package spectral.neo4j.runtime;

import org.neo4j.common.DependencyResolver;
import org.neo4j.configuration.Config;
import org.neo4j.io.pagecache.PageCache;
import org.neo4j.kernel.api.procedure.GlobalProcedures;
import org.neo4j.kernel.extension.ExtensionFactory;
import org.neo4j.kernel.extension.ExtensionType;
import org.neo4j.kernel.extension.context.ExtensionContext;
import org.neo4j.kernel.lifecycle.Lifecycle;
import org.neo4j.kernel.lifecycle.LifecycleAdapter;
import org.neo4j.kernel.monitoring.DatabaseEventListeners;
import org.neo4j.logging.internal.LogService;
import spectral.linalg.Kernels;
import spectral.memory.Bytes;

/** Creates the {@link Plugin} when the server starts, and lets procedures inject it with no setting changed. */
public final class PluginExtension extends ExtensionFactory<PluginExtension.Dependencies> {
    /** What Neo4j supplies. */
    public interface Dependencies {
        Config config();

        GlobalProcedures procedures();

        LogService logs();

        PageCache pageCache();
    }

    public PluginExtension() {
        super(ExtensionType.GLOBAL, "spectral");
    }

    @Override
    public Lifecycle newInstance(ExtensionContext context, Dependencies dependencies) {
        long limit = SpectralSettings.memoryLimit(
                dependencies.config(), dependencies.pageCache().maxCachedPages() * PageCache.PAGE_SIZE);
        Plugin plugin = new Plugin(limit, dependencies.logs().getUserLog(Plugin.class));
        context.dependencySatisfier().satisfyDependency(plugin);
        dependencies.procedures().registerComponent(Plugin.class, call -> plugin, true);
        ((DependencyResolver) context.dependencySatisfier())
                .resolveDependency(DatabaseEventListeners.class)
                .registerDatabaseEventListener(new DataFolders(dependencies.config(), plugin.log()));
        return LifecycleAdapter.onStart(() -> plugin.log()
                .info(
                        "Spectral %s: off-heap limit %s; kernels: %s",
                        Plugin.version(), Bytes.format(limit), Kernels.ACTIVE.description()));
    }
}
