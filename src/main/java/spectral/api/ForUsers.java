package spectral.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a type, with its nested types, that is meant for Java users of the core jar. Other public types are public for the next
 * package's sake: they keep working once released, but may be awkward, and the manual does not cover them.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface ForUsers {}
