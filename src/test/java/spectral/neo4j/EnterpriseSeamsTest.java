package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static spectral.neo4j.TestDatabase.config;
import static spectral.neo4j.TestDatabase.waitUntil;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.dbms.systemgraph.TopologyGraphDbmsModel.HostedOnMode;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.Transaction;
import org.neo4j.internal.kernel.api.connectioninfo.ClientConnectionInfo;
import org.neo4j.internal.kernel.api.security.AbstractSecurityLog;
import org.neo4j.internal.kernel.api.security.AccessMode;
import org.neo4j.internal.kernel.api.security.AuthSubject;
import org.neo4j.internal.kernel.api.security.LoginContext;
import org.neo4j.internal.kernel.api.security.PermissionState;
import org.neo4j.internal.kernel.api.security.SecurityContext;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.database.PrivilegeDatabaseReference;
import org.neo4j.kernel.impl.factory.GraphDatabaseFacade;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.kernel.monitoring.DatabaseEventListeners;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;
import org.neo4j.token.TokenHolders;
import spectral.neo4j.procedures.MutateProcedures;
import spectral.testing.Graphs;
import spectral.testing.Threads;

/** Roles, clusters and dropped databases, which Community lacks, at the places where Enterprise brings them in. */
@Timeout(120)
class EnterpriseSeamsTest {
    @Test
    void everyProcedureThatUsesItsTransactionIsKeptFromTheParallelRuntime() {
        assertThat(Stream.concat(TestDatabase.PROCEDURES.stream(), Stream.of(MutateProcedures.class))
                        .flatMap(type -> Stream.of(type.getMethods()))
                        .filter(method -> method.isAnnotationPresent(Procedure.class))
                        .filter(method -> !method.isAnnotationPresent(NotThreadSafe.class)))
                .extracting(Method::getName)
                .containsExactly("info");
    }

    @Test
    void aBoostedCallReadsTheWholeGraphAndAnotherWhatItsRoleSees() {
        TestDatabase db = TestDatabase.emptied();
        db.store(Graphs.complete(270));
        for (String method : List.of("resistance", "streaming")) {
            String query = "CALL spectral.sparsify.stats({relationshipTypes: 'G', relationshipWeightProperty: 'w',"
                    + " defaultWeight: 0, concurrency: 2, certify: false, method: '" + method + "'})"
                    + " YIELD edgeCount RETURN edgeCount";
            for (String denied : List.of("allowsTraverse.*RelType.*", "allowsRead.*(RelTypes|RelationshipProperty)")) {
                assertThat(numberAs(db, role(denied, true, new AtomicLong()), query))
                        .isEqualTo(270 * 269 / 2);
                assertThat(numberAs(db, role(denied, false, new AtomicLong()), query))
                        .isZero();
            }
        }
    }

    @Test
    void boostingStandsInForThePrivilegeToMaintain() {
        TestDatabase db = TestDatabase.emptied();
        db.store(Graphs.complete(5));
        String start = "CALL spectral.maintain.start('s', {relationshipTypes: 'G'}) YIELD keptCount RETURN keptCount";
        String list = "CALL spectral.maintain.list() YIELD keptCount RETURN keptCount";
        LoginContext boosted = role("allowExecuteAdminProcedures", true, new AtomicLong());

        assertThat(numberAs(db, boosted, start)).isEqualTo(10);
        assertThat(numberAs(db, boosted, list)).isEqualTo(10);
        assertThatThrownBy(() -> numberAs(db, role("allowExecuteAdminProcedures", false, new AtomicLong()), list))
                .hasMessageContaining("EXECUTE ADMIN PROCEDURES");
        db.dropSparsifiers();
    }

    @Test
    void aRestrictedRoleEstimatesWithNoScanAndLocksNoNeighbourhood() {
        TestDatabase db = TestDatabase.emptied();
        String[] nodes = db.store(Graphs.complete(70));
        AtomicLong questions = new AtomicLong();
        LoginContext role = role("allowsTraverse(AllLabels|AllRelTypes|AllNodesWithLabel)", false, questions);
        assertThat(numberAs(
                        db,
                        role,
                        "CALL spectral.sparsify.estimate({relationshipTypes: 'G'}) YIELD nodeCount RETURN nodeCount"))
                .isEqualTo(70);
        assertThat(questions).as("checks of single entities").hasValueLessThan(70);

        try (Transaction holder = db.embedded().beginTx()) {
            holder.acquireWriteLock(holder.getNodeByElementId(nodes[0]).getRelationships().stream()
                    .toList()
                    .get(30));
            String write = "CALL spectral.sparsify.write({relationshipTypes: 'G', writeRelationshipType: 'H'})"
                    + " YIELD keptCount RETURN keptCount";
            assertThat(Threads.supply(() -> numberAs(db, role, write))).succeedsWithin(Duration.ofSeconds(60));
        }
    }

    @Test
    @Tag("long")
    void aDropThatIsTerminatedCanBeRepeated() {
        TestDatabase db = TestDatabase.emptied();
        db.store(Graphs.complete(30));
        Maintained sparsifier = Maintained.start(db);
        try (Transaction holder = db.embedded().beginTx()) {
            holder.findRelationships(RelationshipType.withName("H")).stream()
                    .toList()
                    .forEach(holder::acquireWriteLock);
            CompletableFuture<String> drop = Threads.supply(() -> db.errorOf("CALL spectral.maintain.drop('s')"));
            waitUntil(() -> !db.run("CALL spectral.listProgress()").isEmpty());
            db.run("TERMINATE TRANSACTION $id", "id", db.run("""
                    SHOW TRANSACTIONS YIELD transactionId, currentQuery
                    WHERE currentQuery STARTS WITH 'CALL spectral.maintain.drop' RETURN transactionId""").get(0).get(0));
            assertThat(drop.join()).containsIgnoringCase("terminated");
        }
        assertThat(db.count("H")).isPositive();
        assertThat(sparsifier.call("list").text("lastError")).contains("repeat spectral.maintain.drop");
        assertThat(db.errorOf("CALL spectral.maintain.await('s')")).contains("repeat spectral.maintain.drop");

        sparsifier.call("drop");
        assertThat(db.count("H")).isZero();
        assertThat(db.run("CALL spectral.maintain.list()")).isEmpty();
        assertThat(db.offHeapBytes()).isZero();
    }

    @Test
    @Tag("long")
    void aClusterMaintainsNothingAndADroppedDatabaseLeavesNoFiles(@TempDir Path home) throws Exception {
        try (RestartableDatabase db = new RestartableDatabase(home)) {
            db.store(Graphs.complete(5));
            Maintained stored = Maintained.start(db);
            db.rows("CALL spectral.communities.write({relationshipTypes: 'G', writeProperty: 'c'})");
            GraphDatabaseAPI database = (GraphDatabaseAPI) db.embedded();
            Field mode = GraphDatabaseFacade.class.getDeclaredField("mode");
            mode.setAccessible(true);
            mode.set(database, HostedOnMode.RAFT);

            assertThatThrownBy(() -> Maintained.startAs(db, "new", null)).hasMessageContaining("cluster");
            // A rebuild goes the way that a resumed sparsifier does.
            assertThatThrownBy(() -> stored.call("rebuild")).hasMessageContaining("cluster");
            assertThat(stored.call("list").text("state")).isEqualTo("FAILED");

            mode.set(database, HostedOnMode.REPLICA);
            assertThatThrownBy(() -> db.rows("CALL spectral.maintain.await('of the primary')"))
                    .hasMessageContaining("secondary")
                    .hasMessageContaining("write transaction");
            assertThat(db.files("")).isNotEmpty();
            database.getDependencyResolver()
                    .resolveDependency(DatabaseEventListeners.class)
                    .databaseDrop(database.databaseId());
            assertThat(home.resolve("data/spectral")).isEmptyDirectory();
        }
    }

    @Test
    void aRoleAmongTheReadersGetsAnswersWithOnlyTheNodesThatItMaySee() {
        TestDatabase db = TestDatabase.emptied();
        db.store(Graphs.complete(6));
        long hidden = db.number("MATCH (n {i: 5}) SET n:Secret RETURN id(n)");
        int secret = db.part(TokenHolders.class).labelTokens().getIdByName("Secret");
        db.run(
                "CALL spectral.maintain.start('open', $keys)",
                "keys",
                config("method", "resistance", "readers", List.of("shop", "other")));
        db.run("CALL spectral.maintain.start('closed', $keys)", "keys", config("sparsify", false));
        try {
            LoginContext clerk = reader("shop", secret);
            String related =
                    "MATCH (n {i: 0}) CALL spectral.related.stream({maintained: '%s', sourceNodes: n}) YIELD node RETURN count(*)";
            assertThat(numberAs(db, clerk, related.formatted("open"))).isEqualTo(4);
            for (String call :
                    List.of("communities.stream({maintained: 'open'})", "fiedler.stream({maintained: 'open'})")) {
                assertThat(numberAs(db, clerk, "CALL spectral." + call + " YIELD nodeId RETURN count(*)"))
                        .isEqualTo(5);
            }
            assertThat(numberAs(
                            db,
                            clerk,
                            "CALL spectral.sparsify.view({maintained: 'open'}) YIELD nodes RETURN size(nodes)"))
                    .isEqualTo(5);
            assertThatThrownBy(() -> numberAs(
                            db,
                            clerk,
                            "CALL spectral.related.stream({maintained: 'open', sourceNodes: " + hidden + "})"))
                    .hasMessageContaining("There is no node");
            for (String refused : List.of(
                    related.formatted("closed"), related.formatted("unknown"), "CALL spectral.maintain.list()")) {
                assertThatThrownBy(() -> numberAs(db, clerk, refused)).hasMessageContaining("EXECUTE ADMIN PROCEDURES");
            }
            assertThatThrownBy(() -> numberAs(db, reader("guest", secret), related.formatted("open")))
                    .hasMessageContaining("`readers`");
        } finally {
            db.dropSparsifiers();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"allowsTraverse(AllRelTypes|RelType)", "allowsRead.*(RelTypes|RelationshipProperty)"})
    void aReaderWhoMayNotReadTheInputGetsAnswersButNoEdges(String denied) {
        TestDatabase db = TestDatabase.emptied();
        db.store(Graphs.complete(6));
        db.run(
                "CALL spectral.maintain.start('open', $keys)",
                "keys",
                config("method", "resistance", "readers", "shop"));
        LoginContext blind = reader("shop", denied);
        String call = "CALL spectral.%s({maintained: 'open'%s}) YIELD %s RETURN count(*)";
        for (String refused : List.of(
                call.formatted("sparsify.stream", "", "weight"),
                call.formatted("resistance.stream", "", "weight"),
                call.formatted("spanner.stream", "", "weight"),
                call.formatted("related.stream", ", each: 'NODE', measure: 'WEIGHT'", "score"),
                call.formatted("related.stream", ", each: 'NODE', dampingFactor: 0.001", "score"))) {
            assertThatThrownBy(() -> numberAs(db, blind, refused)).hasMessageContaining("would show the edges");
            assertThat(numberAs(db, reader("shop", "nothing"), refused)).isPositive();
        }
        assertThat(numberAs(db, blind, call.formatted("related.stream", ", each: 'NODE'", "score")))
                .isEqualTo(30);
        assertThat(
                        numberAs(
                                db,
                                reader("shop", "nothing"),
                                "CALL spectral.related.write({maintained: 'open', each: 'NODE', writeRelationshipType: 'NEAR'}) YIELD relationshipsWritten RETURN relationshipsWritten"))
                .isEqualTo(30);
        db.dropSparsifiers();
    }

    @Test
    void aHiddenTypeIsNeitherNamedNorCounted() {
        TestDatabase db = TestDatabase.emptied();
        db.store(Graphs.complete(4));
        db.run("MATCH (a {i: 0}), (b) CREATE (a)-[:SECRET]->(b)");
        int secret = db.part(TokenHolders.class).relationshipTypeTokens().getIdByName("SECRET");
        LoginContext login = loginWith((self, method, arguments) -> switch (method.getName()) {
            case "allowsTraverseAllRelTypes" -> false;
            case "allowsTraverseRelType" -> !arguments[0].equals(secret);
            case "shouldBoostProcedure" -> PermissionState.NOT_GRANTED;
            default -> method.invoke(AccessMode.Static.FULL, arguments);
        });
        String estimate = "CALL spectral.sparsify.estimate({%s}) YIELD relationshipCount RETURN relationshipCount";
        assertThat(numberAs(db, login, estimate.formatted("relationshipTypes: '*'")))
                .isEqualTo(6);
        assertThat(numberAs(db, login, estimate.formatted("relationshipTypes: 'SECRET'")))
                .isZero();
        for (String keys : List.of("relationshipTypes: 'SECRE'", "relationshipTypes: '*', typeWeights: {SECRE: 2}")) {
            assertThatThrownBy(() -> numberAs(db, login, estimate.formatted(keys)))
                    .hasMessageContaining("`SECRE`")
                    .hasMessageNotContaining("SECRET");
        }
    }

    @Test
    void aRoleCannotReplaceAResultThatItSeesOnlyPartOf() {
        TestDatabase db = TestDatabase.emptied();
        db.store(Graphs.complete(6));
        String write =
                "CALL spectral.sparsify.write({relationshipTypes: 'G', writeRelationshipType: 'H', replace: true}) YIELD keptCount RETURN keptCount";
        db.run(write);
        db.run("MATCH (n {i: 5}) SET n:Secret");
        LoginContext clerk =
                reader("shop", db.part(TokenHolders.class).labelTokens().getIdByName("Secret"));
        assertThatThrownBy(() -> numberAs(db, clerk, write)).hasMessageContaining("may not see");
        assertThat(db.count("H")).isEqualTo(15);
        db.run("MATCH (:Secret)-[r:H]-() DELETE r");
        assertThat(numberAs(db, clerk, write)).isEqualTo(10).isEqualTo(db.count("H"));
    }

    /** No administrator, and denied whatever the questions with these names ask. */
    private static LoginContext reader(String role, String denied) {
        return loginWith((self, method, arguments) -> switch (method.getName()) {
            case "roles" -> Set.of(role);
            case "allowExecuteAdminProcedures", "shouldBoostProcedure" -> PermissionState.NOT_GRANTED;
            default ->
                method.getName().matches(denied) ? (Object) false : method.invoke(AccessMode.Static.FULL, arguments);
        });
    }

    /** No administrator, and blind to the nodes with one label. */
    private static LoginContext reader(String role, int hiddenLabel) {
        return loginWith((self, method, arguments) -> switch (method.getName()) {
            case "roles" -> Set.of(role);
            case "allowExecuteAdminProcedures", "shouldBoostProcedure" -> PermissionState.NOT_GRANTED;
            case "allowsTraverseAllLabels", "allowsTraverseAllNodesWithLabel" -> false;
            case "allowsTraverseNode" -> Arrays.stream((int[]) arguments[0]).noneMatch(label -> label == hiddenLabel);
            default -> method.invoke(AccessMode.Static.FULL, arguments);
        });
    }

    private static long numberAs(TestDatabase db, LoginContext login, String query) {
        try (Transaction transaction =
                ((GraphDatabaseAPI) db.embedded()).beginTransaction(KernelTransaction.Type.EXPLICIT, login)) {
            return (Long) transaction.execute(query).next().values().iterator().next();
        }
    }

    /** Full rights, but for the questions whose names match. It counts the checks of single nodes and relationships. */
    private static LoginContext role(String denied, boolean boosted, AtomicLong questions) {
        return loginWith((self, method, arguments) -> {
            String name = method.getName();
            questions.addAndGet(name.matches("allowsTraverse(Node|RelType)") ? 1 : 0);
            if (name.equals("shouldBoostProcedure")) {
                return boosted ? PermissionState.EXPLICIT_GRANT : PermissionState.NOT_GRANTED;
            }
            if (name.matches(denied) && method.getReturnType() == PermissionState.class) {
                return PermissionState.NOT_GRANTED;
            }
            return name.matches(denied) ? (Object) false : method.invoke(AccessMode.Static.FULL, arguments);
        });
    }

    private static LoginContext loginWith(InvocationHandler answers) {
        AccessMode mode = (AccessMode)
                Proxy.newProxyInstance(AccessMode.class.getClassLoader(), new Class<?>[] {AccessMode.class}, answers);
        return new LoginContext(AuthSubject.ANONYMOUS, ClientConnectionInfo.EMBEDDED_CONNECTION) {
            @Override
            public SecurityContext authorize(
                    IdLookup ids, PrivilegeDatabaseReference database, AbstractSecurityLog log) {
                return withRoles(mode.roles(), mode, database.name());
            }
        };
    }

    /** Community's context knows no roles. This one keeps them through a procedure's change of mode. */
    private static SecurityContext withRoles(Set<String> roles, AccessMode mode, String database) {
        return new SecurityContext(AuthSubject.ANONYMOUS, mode, ClientConnectionInfo.EMBEDDED_CONNECTION, database) {
            @Override
            public Set<String> roles() {
                return roles;
            }

            @Override
            public SecurityContext withMode(AccessMode other) {
                return withRoles(roles, other, database);
            }
        };
    }
}
