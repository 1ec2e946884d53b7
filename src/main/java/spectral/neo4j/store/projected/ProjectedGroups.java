package spectral.neo4j.store.projected;

import spectral.api.Internal;
import spectral.cooccurrence.Memberships;

/**
 * The memberships that a co-occurrence graph was made from.
 *
 * @param nodeIds of the members and the groups together, in ascending order
 */
@Internal
public record ProjectedGroups(Memberships memberships, long[] nodeIds) {}
