package spectral.testing;

import static java.lang.reflect.Modifier.isAbstract;
import static java.lang.reflect.Modifier.isFinal;
import static java.lang.reflect.Modifier.isProtected;
import static java.lang.reflect.Modifier.isPublic;
import static java.lang.reflect.Modifier.isStatic;

import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import spectral.api.ForUsers;
import spectral.api.Internal;
import spectral.server.Project;

/**
 * What a program can rely on in some classes, as a set of facts for each type. A compatible change only adds facts, and
 * none that implementers must follow. As text, a type's name is followed by its facts, indented. What is marked
 * {@code @Internal} is left out, with each member whose signature names such a type.
 */
public record PublicApi(Map<String, Set<String>> facts) {
    private static final String DUTY = "must implement ";
    private static final String FOR_USERS = "for users";

    public static PublicApi read(Path listing) throws IOException {
        Map<String, Set<String>> facts = new TreeMap<>();
        Set<String> current = null;
        for (String line : Files.readAllLines(listing)) {
            if (line.startsWith(" ")) {
                current.add(line.strip());
            } else {
                current = facts.computeIfAbsent(line, name -> new TreeSet<>());
            }
        }
        return new PublicApi(facts);
    }

    /** The project's classes come from the jar alone, so one that the jar lacks is missed. */
    public static PublicApi ofJar(Path jar) throws IOException, ClassNotFoundException {
        ClassLoader libraries = new ClassLoader(PublicApi.class.getClassLoader()) {
            @Override
            protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                if (name.startsWith("spectral.")) {
                    throw new ClassNotFoundException(name);
                }
                return super.loadClass(name, resolve);
            }
        };
        try (ZipFile zip = new ZipFile(jar.toFile());
                URLClassLoader loader =
                        new URLClassLoader(new URL[] {jar.toUri().toURL()}, libraries)) {
            List<Class<?>> types = new ArrayList<>();
            for (String file : zip.stream().map(ZipEntry::getName).toList()) {
                if (file.matches("spectral/(?!shaded/).*\\.class") && !file.endsWith("/VectorKernels.class")) {
                    types.add(loader.loadClass(file.replace(".class", "").replace('/', '.')));
                }
            }
            return of(types);
        }
    }

    public static PublicApi of(Collection<Class<?>> types) {
        Map<String, Set<String>> facts = new TreeMap<>();
        Set<String> internal = types.stream()
                .filter(type -> isMarked(type, Internal.class))
                .map(PublicApi::nameOf)
                .collect(Collectors.toSet());
        for (Class<?> type : types) {
            if (isVisible(type) && !isMarked(type, Internal.class)) {
                Set<String> own = factsOf(type);
                // A duty stays, since an implementer has to follow it whatever it names.
                own.removeIf(fact -> !fact.startsWith(DUTY)
                        && Stream.of(fact.split("[^\\w.$]+")).anyMatch(internal::contains));
                facts.put(nameOf(type), own);
            }
        }
        return new PublicApi(facts);
    }

    /** The listing of this name from each release. */
    public static List<Path> released(String listing) throws IOException {
        try (Stream<Path> releases = Files.list(Project.root().resolve("src/test/resources/released"))) {
            return releases.map(release -> release.resolve(listing)).sorted().toList();
        }
    }

    /** The types that the next release would promise, though nobody has said that they are for users. */
    public List<String> unmarkedTypes(String... releasedListings) throws IOException {
        Set<String> unmarked = new TreeSet<>(facts.keySet());
        unmarked.removeIf(type -> facts.get(type).contains(FOR_USERS));
        for (String name : releasedListings) {
            for (Path listing : released(name)) {
                unmarked.removeAll(read(listing).facts.keySet());
            }
        }
        return List.copyOf(unmarked);
    }

    public PublicApi only(String namePattern) {
        Map<String, Set<String>> chosen = new TreeMap<>(facts);
        chosen.keySet().removeIf(name -> !name.matches(namePattern));
        return new PublicApi(chosen);
    }

    /** What a program written against this would miss in a later one. */
    public List<String> breaksIn(PublicApi later) {
        List<String> breaks = new ArrayList<>();
        facts.forEach((type, before) -> {
            Set<String> after = later.facts.getOrDefault(type, Set.of());
            before.stream()
                    .filter(fact -> !fact.startsWith(DUTY) && !after.contains(fact))
                    .forEach(fact -> breaks.add(type + " lost: " + fact));
            after.stream()
                    .filter(fact -> fact.startsWith(DUTY) && before.contains("open") && !before.contains(fact))
                    .forEach(fact -> breaks.add(type + " gained: " + fact));
        });
        return breaks;
    }

    public void write(Path listing) throws IOException {
        List<String> lines = new ArrayList<>();
        facts.forEach((type, own) -> {
            lines.add(type);
            own.forEach(fact -> lines.add("  " + fact));
        });
        Files.write(listing, lines);
    }

    private static Set<String> factsOf(Class<?> type) {
        Set<String> facts = new TreeSet<>();
        facts.add((type.isInterface() ? "interface" : "class") + variables(type.getTypeParameters()));
        if (isMarked(type, ForUsers.class)) {
            facts.add(FOR_USERS);
        }
        List<Constructor<?>> constructors = Stream.of(type.getDeclaredConstructors())
                .filter(PublicApi::isOffered)
                .toList();
        boolean open =
                !isFinal(type.getModifiers()) && !type.isSealed() && (type.isInterface() || !constructors.isEmpty());
        if (open) {
            facts.add("open");
        }
        for (Constructor<?> constructor : constructors) {
            facts.add((isAbstract(type.getModifiers()) ? "super" : "new") + call(constructor));
            if (open) {
                facts.add("super" + call(constructor));
            }
        }
        for (Class<?> owner : lineage(type, new LinkedHashSet<>())) {
            Stream.concat(Stream.of(owner.getGenericInterfaces()), Stream.ofNullable(owner.getGenericSuperclass()))
                    .filter(parent -> parent != Object.class && !(parent instanceof Class<?> raw && !isVisible(raw)))
                    .forEach(parent -> facts.add("is " + nameOf(parent)));
            addMembers(owner, open, facts);
        }
        for (Method method : type.getMethods()) {
            if (open && isAbstract(method.getModifiers())) {
                facts.add(DUTY + method.getName() + call(method));
            }
        }
        return facts;
    }

    private static void addMembers(Class<?> owner, boolean open, Set<String> facts) {
        for (Field field : owner.getDeclaredFields()) {
            if (isOffered(field)) {
                facts.add(access(field.getModifiers()) + field.getName() + ": " + nameOf(field.getGenericType()));
                if (!isFinal(field.getModifiers())) {
                    facts.add("can set " + field.getName());
                }
            }
        }
        for (Method method : owner.getDeclaredMethods()) {
            int modifiers = method.getModifiers();
            boolean everyObjectHasIt = Set.of("equals", "hashCode", "toString").contains(method.getName());
            if (isOffered(method) && !method.isSynthetic() && !everyObjectHasIt) {
                facts.add(access(modifiers) + method.getName() + call(method) + ": "
                        + nameOf(method.getGenericReturnType()));
                if (open && !owner.isInterface() && !isFinal(modifiers) && !isStatic(modifiers)) {
                    facts.add("can override " + method.getName() + call(method));
                }
            }
        }
    }

    /** The type and its supertypes in the project, so that a member may move up. */
    private static Set<Class<?>> lineage(Class<?> type, Set<Class<?>> found) {
        if (type != null
                && type.getName().startsWith("spectral.")
                && !isMarked(type, Internal.class)
                && found.add(type)) {
            lineage(type.getSuperclass(), found);
            Stream.of(type.getInterfaces()).forEach(parent -> lineage(parent, found));
        }
        return found;
    }

    private static String call(Executable member) {
        String thrown = member.getExceptionTypes().length == 0 ? "" : " throws " + names(member.getExceptionTypes());
        return variables(member.getTypeParameters()) + "(" + names(member.getGenericParameterTypes())
                + (member.isVarArgs() ? "...)" : ")") + thrown;
    }

    private static String variables(TypeVariable<?>[] variables) {
        return Stream.of(variables)
                .map(variable -> "<" + variable.getName() + " extends " + names(variable.getBounds()) + ">")
                .collect(Collectors.joining());
    }

    private static String access(int modifiers) {
        return (isProtected(modifiers) ? "protected " : "") + (isStatic(modifiers) ? "static " : "");
    }

    private static String names(Type[] types) {
        return Stream.of(types).map(PublicApi::nameOf).collect(Collectors.joining(", "));
    }

    private static String nameOf(Type type) {
        return type.getTypeName().replaceAll("\\b(spectral|java\\.lang|java\\.util)\\.", "");
    }

    private static boolean isVisible(Class<?> type) {
        return isVisible(type.getModifiers())
                && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    private static <M extends Member & AnnotatedElement> boolean isOffered(M member) {
        return isVisible(member.getModifiers()) && !isMarked(member, Internal.class);
    }

    /** By name, since a jar's annotations come from its own class loader. */
    private static boolean isMarked(AnnotatedElement element, Class<?> mark) {
        return Stream.of(element.getAnnotations())
                        .anyMatch(found -> found.annotationType().getName().equals(mark.getName()))
                || (element instanceof Class<?> type
                        && type.getEnclosingClass() != null
                        && isMarked(type.getEnclosingClass(), mark));
    }

    private static boolean isVisible(int modifiers) {
        return isPublic(modifiers) || isProtected(modifiers);
    }
}
