package spectral.live;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import spectral.memory.Arena;

/**
 * Frees each page once no open snapshot has it. A replaced page is kept by the oldest open snapshot that has it, and
 * passed on when that closes. It owns the arena, which it closes after the graph and all its snapshots. Safe for any
 * thread.
 */
final class PageVersions {
    private final Arena arena;
    private final TreeMap<Long, List<Replaced>> open = new TreeMap<>();
    private boolean closed;

    /** The versions from the page's own up to {@code replacedAt} have it. */
    private record Replaced(Page page, long replacedAt) {}

    PageVersions(Arena arena) {
        this.arena = arena;
    }

    synchronized void open(long version) {
        open.put(version, new ArrayList<>());
    }

    synchronized void release(long version) {
        Objects.requireNonNull(open.remove(version)).forEach(this::keepOrFree);
        closeIfUnused();
    }

    synchronized void replace(Page page, long version) {
        keepOrFree(new Replaced(page, version));
    }

    synchronized void close() {
        closed = true;
        closeIfUnused();
    }

    private void keepOrFree(Replaced replaced) {
        Map.Entry<Long, List<Replaced>> holder = open.ceilingEntry(replaced.page.born());
        if (holder != null && holder.getKey() < replaced.replacedAt) {
            holder.getValue().add(replaced);
        } else {
            replaced.page.free();
        }
    }

    private void closeIfUnused() {
        if (closed && open.isEmpty()) {
            arena.close();
        }
    }
}
