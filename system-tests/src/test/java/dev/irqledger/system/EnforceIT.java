package dev.irqledger.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.irqledger.host.control.NapiThreads;
import dev.irqledger.host.control.SchedulingClass;
import dev.irqledger.lab.DemoApp;
import dev.irqledger.lab.VethLink;
import dev.irqledger.system.harness.Child;
import dev.irqledger.system.harness.Jars;
import dev.irqledger.system.harness.Jdk;
import dev.irqledger.system.harness.Needs;
import dev.irqledger.system.harness.OrdinaryUser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every device here is a veth in a namespace made for the test. */
class EnforceIT {
    private static final String DEVICE = "enf" + ProcessHandle.current().pid();
    private static final String READERS = "--bind 0.0.0.0 --private-network true --names bulk,urgent";
    private static final SchedulingClass SET_BY_HAND = SchedulingClass.normal(5);

    @TempDir
    Path folder;

    private VethLink link;
    private DemoApp server;

    enum Ending {
        TIME_UP,
        SIGTERM,
        TARGET_DIES,
        KILLED_THEN_RESTORED
    }

    @BeforeEach
    void connect() throws IOException {
        Needs.root();
        Needs.program("ip");
        Needs.program("ethtool");
        link = VethLink.create(DEVICE);
        Needs.optional(!link.device().threaded().isEmpty(), "this kernel has no threaded NAPI");
    }

    @AfterEach
    void disconnect() throws IOException {
        if (link != null) {
            link.close();
        }
    }

    @ParameterizedTest
    @EnumSource
    void aDeviceGoesBackToSoftirqs(Ending ending) throws Exception {
        serve(List.of());

        enforceUntil(ending);

        assertThat(link.device().threaded()).isEqualTo("0");
        for (int tid : napiThreads()) {
            assertThat(SchedulingClass.of(tid)).isEqualTo(SchedulingClass.normal(0));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aDeviceThatWasThreadedStaysSoAndItsThreadsGetTheirPriorityBack(Ending ending) throws Exception {
        serve(List.of());
        link.device().setThreaded("1");
        SET_BY_HAND.applyTo(napiThreads().get(0));

        enforceUntil(ending);

        assertThat(link.device().threaded()).isEqualTo("1");
        assertThat(SchedulingClass.of(napiThreads().get(0))).isEqualTo(SET_BY_HAND);
    }

    @Test
    void theNapiThreadFollowsReadersAsTheyChangePriorityAndComeAndGo() throws Exception {
        link.enableNapi();
        try (Child target = readerOnCommand();
                Child enforcer = Child.start(folder, enforce(target.pid(), "--apply"))) {
            enforcer.awaitLine("as no reader is known");
            awaitNapiAt(SchedulingClass.normal(0));

            for (String style : List.of("blocking", "timeout", "selector")) {
                target.send(style);
                int tid = Integer.parseInt(target.awaitLine(style + " ").split(" ")[1]);
                SchedulingClass.fifo(30).applyTo(tid);
                awaitNapiAt(roundRobin(30));
                SchedulingClass.normal(-7).applyTo(tid);
                awaitNapiAt(SchedulingClass.normal(-7));
                target.send("close");
                awaitNapiAt(SchedulingClass.normal(0));
            }
        }
        Jars.irqledger(folder, "enforce", "--restore", "--device", DEVICE).succeeded();
    }

    @Test
    void aReaderThatNeverSleepsIsNamedAsMissingWithoutAnAgentAndFoundWithOne() throws Exception {
        link.enableNapi();
        try (Child target = readerOnCommand()) {
            target.send("polling");
            target.awaitLine("polling ");
            assertThat(Child.run(folder, enforce(target.pid(), "--observe", "0s"))
                            .succeeded()
                            .out())
                    .contains("no reader was found for port 9000", "irqledger attach");
        }
        try (Child target = readerOnCommand("-javaagent:" + Jars.AGENT + "=recorder=none");
                Child enforcer = Child.start(folder, enforce(target.pid(), "--apply"))) {
            target.send("polling");
            SchedulingClass.normal(-3)
                    .applyTo(Integer.parseInt(target.awaitLine("polling ").split(" ")[1]));
            send(9000, "--count 10").await("sent");
            assertThat(enforcer.awaitLine("are at nice:-3")).contains("for a polling reader with a long name");
            target.finish();
            enforcer.finish().succeeded();
        }
    }

    @Test
    void withoutApplyItPrintsThePlanAndItsPredictedEffectAndChangesNothing() throws Exception {
        serve(List.of("-javaagent:" + Jars.AGENT + "=recorder=none"));
        send(server.port("urgent"), "--rate 2000 --seconds 60");

        JsonNode result = Child.run(folder, enforce(server.pid(), "--observe", "500ms", "--format", "json"))
                .json();
        String text = Child.run(folder, enforce(server.pid(), "--observe", "500ms"))
                .succeeded()
                .out();

        assertThat(result.at("/plan/napiPriority").asText()).isEqualTo("rr:40");
        assertThat(result.at("/plan/readers").findValuesAsText("name")).containsExactly("bulk", "urgent");
        assertThat(result.at("/prediction/runs").findValuesAsText("policy")).contains("isa");
        assertThat(result.at("/prediction/runs/0/offered").asLong()).isPositive();
        assertThat(text).contains("switch " + DEVICE + " to threaded NAPI", "all other traffic", "Predicted effect");
        assertThat(link.device().threaded()).isEqualTo("0");
    }

    @Test
    void aReaderOfALoopbackSocketLendsTheDeviceNothing() throws Exception {
        link.enableNapi();
        server = link.receiver().server(List.of(), "--names local");
        SchedulingClass.fifo(40).applyTo(server.tid("local"));

        assertThat(Child.run(folder, enforce(server.pid(), "--observe", "0s"))
                        .succeeded()
                        .out())
                .contains("nice:0", "has no UDP socket that " + DEVICE + " can feed");
    }

    @Test
    void aSecondEnforcerIsRefusedAndRestoreLeavesALiveOneAlone() throws Exception {
        serve(List.of());
        try (Child first = Child.start(folder, enforce(server.pid(), "--apply"))) {
            first.awaitLine("are at rr:40");

            Child.Result second = Child.run(folder, enforce(server.pid(), "--apply"));
            Child.Result restore = Jars.irqledger(folder, "enforce", "--restore", "--device", DEVICE);

            assertThat(second.exit()).isEqualTo(1);
            assertThat(second.err()).contains("already has an enforcer, process " + first.pid());
            assertThat(restore.out()).contains("is left alone");
            assertThat(SchedulingClass.of(napiThreads().get(0))).isEqualTo(roundRobin(40));
            server.stop();
            first.finish().succeeded();
        }
    }

    @Test
    void aDamagedStateFileDoesNotKeepOtherDevicesFromBeingRestored() throws Exception {
        serve(List.of());
        try (Child enforcer = Child.start(folder, enforce(server.pid(), "--apply"))) {
            enforcer.awaitLine("are at rr:40");
            enforcer.process().toHandle().destroyForcibly();
            enforcer.finish();
        }
        // No namespace has this inode, and the name sorts first.
        Path damaged = Files.writeString(Path.of("/run/irqledger/enforce-0-0.json"), "{");
        try {
            assertRefused(Jars.command("enforce", "--restore", "--device", DEVICE), 1, "is damaged");
        } finally {
            Files.delete(damaged);
        }
    }

    @Test
    void theDurationEndsAnIntervalThatIsLonger() throws Exception {
        serve(List.of());

        Child.Result ended =
                Child.run(folder, enforce(server.pid(), "--apply", "--interval", "30m", "--duration", "200ms"));

        assertThat(ended.succeeded().err()).contains("Restored " + DEVICE);
    }

    @Test
    void whatCannotWorkIsRefusedWithItsCause() throws Exception {
        server = link.receiver().server(List.of(), READERS);
        assertRefused(enforce(server.pid(), "--apply"), 2, "has no NAPI");
        assertRefused(Jars.command("enforce", "--pid", server.pid(), "--device", "absent"), 2, "has no device absent");

        link.enableNapi();
        assertRefused(OrdinaryUser.command(folder, enforce(server.pid(), "--apply")), 1, "needs root");
        link.receiver().namespace().steer(DEVICE, link.receiver().observedCpu());
        assertRefused(enforce(server.pid(), "--apply"), 2, "uses RPS");
    }

    @Test
    void threadsAreFoundByNameAsOnOlderKernelsUnlessTheNameIsAmbiguous() throws Exception {
        link.enableNapi();
        link.device().setThreaded("1");
        NapiThreads threads = new NapiThreads(link.device());
        assertThat(threads.listByName()).isNotEmpty().containsExactlyInAnyOrderElementsOf(threads.list());

        try (VethLink namesake = VethLink.create(DEVICE)) {
            assertThatIOException().isThrownBy(threads::listByName).withMessageContaining("another network namespace");
        }
    }

    private void enforceUntil(Ending ending) throws Exception {
        String duration = ending == Ending.TIME_UP ? "300ms" : "5m";
        try (Child enforcer = Child.start(folder, enforce(server.pid(), "--apply", "--duration", duration))) {
            enforcer.awaitLine("are at rr:40, for urgent");
            if (ending != Ending.TIME_UP) {
                assertThat(link.device().threaded()).isEqualTo("1");
                assertThat(SchedulingClass.of(napiThreads().get(0))).isEqualTo(roundRobin(40));
            }
            switch (ending) {
                case TIME_UP -> enforcer.finish().succeeded();
                case SIGTERM -> enforcer.process().toHandle().destroy();
                case TARGET_DIES -> ProcessHandle.of(server.pid()).orElseThrow().destroyForcibly();
                case KILLED_THEN_RESTORED -> enforcer.process().toHandle().destroyForcibly();
            }
            Child.Result ended = enforcer.finish();
            assertThat(ended.err().contains("Restored " + DEVICE)).isEqualTo(ending != Ending.KILLED_THEN_RESTORED);
            assertThat(ended.exit() == 0).isEqualTo(ending != Ending.KILLED_THEN_RESTORED);
        }
        assertThat(Jars.irqledger(folder, "enforce", "--restore", "--device", DEVICE)
                        .succeeded()
                        .out())
                .contains(ending == Ending.KILLED_THEN_RESTORED ? "Restored " + DEVICE : "nothing to restore");
    }

    private void serve(List<String> jvmOptions) throws IOException {
        link.enableNapi();
        server = link.receiver().server(jvmOptions, READERS);
        SchedulingClass.fifo(40).applyTo(server.tid("urgent"));
    }

    private DemoApp send(int port, String options) throws IOException {
        DemoApp sender = link.sender().sender();
        sender.tell("send --host %s --private-network true --ports %d %s", VethLink.RECEIVER_ADDRESS, port, options);
        return sender;
    }

    private Child readerOnCommand(String... jvmOptions) throws IOException {
        List<String> command = Jdk.current().java((Object[]) jvmOptions);
        command.addAll(List.of(
                "-cp",
                Jars.ROOT.resolve("system-tests/target/test-classes").toString(),
                ReaderOnCommand.class.getName()));
        Child child = link.receiver().namespace().call(() -> Child.start(folder, command));
        child.awaitLine("ready");
        return child;
    }

    private void assertRefused(List<String> command, int exit, String cause) throws IOException {
        Child.Result result = Child.run(folder, command);
        assertThat(result.err()).contains(cause).hasLineCount(1);
        assertThat(result.exit()).isEqualTo(exit);
        assertThat(link.device().threaded()).isEqualTo("0");
    }

    private void awaitNapiAt(SchedulingClass expected) {
        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(() ->
                        assertThat(SchedulingClass.of(napiThreads().get(0))).isEqualTo(expected));
    }

    private List<Integer> napiThreads() throws IOException {
        return new NapiThreads(link.device()).list();
    }

    private static SchedulingClass roundRobin(int priority) {
        return new SchedulingClass(SchedulingClass.ROUND_ROBIN, priority, 0);
    }

    private static List<String> enforce(long pid, String... options) {
        List<String> command = Jars.command("enforce", "--pid", pid, "--device", DEVICE);
        command.addAll(List.of(options));
        return command;
    }
}
