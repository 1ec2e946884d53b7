/**
 * The only classes that name GDS types, and only those that GDS 2.13 and 2.26 share. The jar holds them as plain
 * resources, which shading does not rewrite and a class loader of their own defines. So they may use only public
 * classes of the plugin, and no fastutil.
 */
package spectral.neo4j.gds.adapter;
