/** Says which types are meant for Java users. Uses nothing. */
package spectral.api;
