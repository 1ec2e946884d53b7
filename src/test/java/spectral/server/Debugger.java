package spectral.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jdi.Bootstrap;
import com.sun.jdi.ObjectCollectedException;
import com.sun.jdi.ReferenceType;
import com.sun.jdi.ThreadReference;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.AttachingConnector;
import com.sun.jdi.connect.Connector;
import com.sun.jdi.connect.IllegalConnectorArgumentsException;
import com.sun.jdi.event.BreakpointEvent;
import com.sun.jdi.event.ClassPrepareEvent;
import com.sun.jdi.event.Event;
import com.sun.jdi.event.EventSet;
import com.sun.jdi.event.VMDeathEvent;
import com.sun.jdi.event.VMDisconnectEvent;
import com.sun.jdi.request.BreakpointRequest;
import com.sun.jdi.request.ClassPrepareRequest;
import com.sun.jdi.request.EventRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Looks into a test server over loopback. It can halt a thread at an exact place, so the plugin needs no test hooks. */
public final class Debugger {
    public static final String JVM_FLAG =
            "-agentlib:jdwp=transport=dt_socket,server=y,suspend=n,address=" + Ports.HOST + ":0";

    private static final long PATIENCE_MILLIS = 180_000;

    private final VirtualMachine machine;

    public Debugger(Neo4jServer server) throws IOException, IllegalConnectorArgumentsException {
        String log = Files.readString(server.home().resolve("logs/console.log"));
        AttachingConnector connector = Bootstrap.virtualMachineManager().attachingConnectors().stream()
                .filter(candidate -> candidate.name().endsWith("SocketAttach"))
                .findFirst()
                .orElseThrow();
        Map<String, Connector.Argument> arguments = connector.defaultArguments();
        arguments.get("hostname").setValue(Ports.HOST);
        arguments
                .get("port")
                .setValue(Pattern.compile("dt_socket at address: (\\d+)")
                        .matcher(log)
                        .results()
                        .findFirst()
                        .orElseThrow()
                        .group(1));
        machine = connector.attach(arguments);
    }

    public List<String> pluginThreads() {
        return machine.allThreads().stream()
                .flatMap(Debugger::name)
                .filter(name -> name.startsWith("spectral"))
                .toList();
    }

    /** The so-manieth call of a method. */
    public record Place(String type, String method, int call) {}

    /**
     * Runs {@code cause}, and returns once one thread has passed these places in turn and is halted at the last, while others go
     * on. Returns false if the server ends first.
     */
    public boolean haltAt(List<Place> places, Runnable cause) throws InterruptedException {
        int next = 0;
        ThreadReference thread = null;
        watch(places.get(next), thread);
        cause.run();
        while (true) {
            EventSet events = machine.eventQueue().remove(PATIENCE_MILLIS);
            assertThat(events).as("%s", places.get(next)).isNotNull();
            for (Event event : events) {
                if (event instanceof VMDeathEvent || event instanceof VMDisconnectEvent) {
                    return false;
                }
                if (event instanceof ClassPrepareEvent loaded
                        && loaded.referenceType().name().equals(places.get(next).type)) {
                    arm(loaded.referenceType(), places.get(next), thread);
                }
                if (event instanceof BreakpointEvent reached) {
                    if (++next == places.size()) {
                        return true;
                    }
                    thread = reached.thread();
                    watch(places.get(next), thread);
                }
            }
            events.resume();
        }
    }

    /** Lets the halted thread go on. */
    public void resume() {
        machine.eventRequestManager().deleteAllBreakpoints();
        machine.resume();
    }

    private void watch(Place place, ThreadReference thread) {
        ClassPrepareRequest loading = machine.eventRequestManager().createClassPrepareRequest();
        loading.addClassFilter(place.type);
        loading.setSuspendPolicy(EventRequest.SUSPEND_EVENT_THREAD);
        loading.enable();
        machine.classesByName(place.type).stream()
                .filter(ReferenceType::isPrepared)
                .forEach(loaded -> arm(loaded, place, thread));
    }

    /** With no thread, for any. */
    private void arm(ReferenceType type, Place place, ThreadReference thread) {
        BreakpointRequest request = machine.eventRequestManager()
                .createBreakpointRequest(type.methodsByName(place.method).get(0).location());
        if (thread != null) {
            request.addThreadFilter(thread);
        }
        request.addCountFilter(place.call);
        request.setSuspendPolicy(EventRequest.SUSPEND_EVENT_THREAD);
        // JDI drops an event that comes before it knows the request's id, and a counted request fires only once.
        machine.suspend();
        request.enable();
        machine.resume();
    }

    private static Stream<String> name(ThreadReference thread) {
        try {
            return Stream.of(thread.name());
        } catch (ObjectCollectedException ended) {
            return Stream.of();
        }
    }
}
