package spectral.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spectral.api.Internal;

class PublicApiTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            public class A { public void f() {} }        | public class A {}                                     | true
            public class A { public void f() {} }        | public class A { void f() {} }                        | true
            public class A { public void f() {} }        | public class A { public final void f() {} }           | true
            public class A { public void f() {} }        | public class A { public static void f() {} }          | true
            public class A { public void f() {} }        | public class A { public void f() throws Exception {} } | true
            public class A { public int x; }             | public class A { public long x; }                     | true
            public class A { public int x; }             | public class A { public final int x = 0; }            | true
            public class A {}                            | class A {}                                            | true
            public class A {}                            | public final class A {}                               | true
            public class A {}                            | public abstract class A {}                            | true
            public class A implements Cloneable {}       | public class A {}                                     | true
            public record A(int x) {}                    | public record A(int x, int y) {}                      | true
            public record A(Class<Long> x) {}            | public record A(Class<String> x) {}                   | true
            public enum A { X, Y }                       | public enum A { X }                                   | true
            public interface A { void f(); }             | public interface A { void f(); void g(); }            | true
            public interface A { default void f() {} }   | public interface A { void f(); }                      | true
            public interface A { void f(); }             | public interface A { default void f() {} }            | false
            public interface A { void f(); }             | public interface A { void f(); default void g() {} }  | false
            public final class A { public void f() {} }  | public class A extends B {} class B { public void f() {} } | false
            public enum A { X }                          | public enum A { X, Y }                                | false
            public class A {}                            | @Internal public class A {}                           | true
            public class A { public void f() {} }        | public class A { @Internal public void f() {} }       | true
            @Internal public class A {}                  | class A {}                                            | false
            public class A { @Internal public int x; }   | public class A {}                                     | false
            """)
    void onlyAnIncompatibleChangeIsABreak(String before, String after, boolean breaks) throws Exception {
        assertThat(compiled(before).breaksIn(compiled(after)).isEmpty()).isNotEqualTo(breaks);
    }

    @ParameterizedTest
    @CsvSource({"public, true", "@Internal public, false", "@ForUsers public, false", "final, false"})
    void aNewPublicTypeNeedsAMark(String modifiers, boolean unmarked) throws Exception {
        assertThat(compiled(modifiers + " class A {}")
                        .unmarkedTypes("classes.txt")
                        .contains("sample.A"))
                .isEqualTo(unmarked);
    }

    private PublicApi compiled(String source) throws IOException, ClassNotFoundException {
        Path own = Files.createTempDirectory(folder, "version");
        Path file =
                Files.writeString(own.resolve("A.java"), "package spectral.sample; import spectral.api.*; " + source);
        String marks = Internal.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .getPath();
        String[] arguments = {"-proc:none", "-cp", marks, "-d", own.toString(), file.toString()};
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments))
                .isZero();
        try (URLClassLoader loader = new URLClassLoader(new URL[] {own.toUri().toURL()})) {
            PublicApi.of(List.of(loader.loadClass("spectral.sample.A"))).write(own.resolve("listing"));
            return PublicApi.read(own.resolve("listing"));
        }
    }
}
