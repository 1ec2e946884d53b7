package spectral.live;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import spectral.memory.Arena;

/**
 * Frees each page once no open snapshot has it. A replaced page is kept by the oldest open snapshot that has it, and
 * passed on when that closes. It owns the arena, which it closes after the graph and all its snapshots. Safe for any
 * thread.
 */
final class PageVersions {
    private final Arena arena;
    private final TreeMap<Long, Open> open = new TreeMap<>();
    private boolean closed;

    /** The versions from the page's own up to {@code replacedAt} have it. */
    private record Replaced(Page page, long replacedAt) {}

    private record Open(AtomicBoolean recalled, List<Replaced> kept) {}

    PageVersions(Arena arena) {
        this.arena = arena;
    }

    /** Returns the flag that {@link #recallOld} sets. */
    synchronized AtomicBoolean open(long version) {
        Open snapshot = new Open(new AtomicBoolean(), new ArrayList<>());
        open.put(version, snapshot);
        return snapshot.recalled;
    }

    synchronized void release(long version) {
        Objects.requireNonNull(open.remove(version)).kept.forEach(this::keepOrFree);
        closeIfUnused();
    }

    synchronized void replace(Page page, long version) {
        keepOrFree(new Replaced(page, version));
    }

    /** Asks the holders of all snapshots but the newest to let go. Returns whether that could free a page. */
    synchronized boolean recallOld() {
        Collection<Open> old =
                open.isEmpty() ? List.of() : open.headMap(open.lastKey()).values();
        old.forEach(snapshot -> snapshot.recalled.set(true));
        return old.stream().anyMatch(snapshot -> !snapshot.kept.isEmpty());
    }

    synchronized void close() {
        closed = true;
        closeIfUnused();
    }

    private void keepOrFree(Replaced replaced) {
        Map.Entry<Long, Open> holder = open.ceilingEntry(replaced.page.born());
        if (holder != null && holder.getKey() < replaced.replacedAt) {
            holder.getValue().kept.add(replaced);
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
