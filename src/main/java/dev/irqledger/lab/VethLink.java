package dev.irqledger.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.irqledger.host.control.NetDevice;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Two private network namespaces joined by a veth pair. It needs root, iproute2 and ethtool. */
public final class VethLink implements AutoCloseable {
    /** From the range kept for documentation. Neither namespace has a route to anywhere else. */
    public static final String RECEIVER_ADDRESS = "192.0.2.2";

    private static final String SENDER_ADDRESS = "192.0.2.1";
    private static final String SENDER_DEVICE = "tx0";

    private final Rig receiver;
    private final Rig sender;
    private final String deviceName;

    private VethLink(Rig receiver, Rig sender, String deviceName) {
        this.receiver = receiver;
        this.sender = sender;
        this.deviceName = deviceName;
    }

    /** The receiving device has the given name, and starts without NAPI. */
    public static VethLink create(String deviceName) throws IOException {
        VethLink link = new VethLink(Rig.inNamespace(), Rig.inNamespace(), deviceName);
        try {
            link.connect();
            return link;
        } catch (IOException e) {
            link.close();
            throw e;
        }
    }

    public Rig receiver() {
        return receiver;
    }

    public Rig sender() {
        return sender;
    }

    public NetDevice device() throws IOException {
        return NetDevice.allIn(receiver.namespace()).stream()
                .filter(device -> device.name().equals(deviceName))
                .findFirst()
                .orElseThrow();
    }

    /** A veth has NAPI only while GRO is on. Without it, packets go to the sending CPU's backlog or where RPS says. */
    public void enableNapi() throws IOException {
        run(receiver, "ethtool", "-K " + deviceName + " gro on");
    }

    private void connect() throws IOException {
        int peer = sender.namespace().tid();
        run(receiver, "ip", "link add " + deviceName + " type veth peer name " + SENDER_DEVICE + " netns " + peer);
        run(receiver, "ip", "address add " + RECEIVER_ADDRESS + "/24 dev " + deviceName);
        run(sender, "ip", "address add " + SENDER_ADDRESS + "/24 dev " + SENDER_DEVICE);
        run(receiver, "ip", "link set " + deviceName + " up");
        run(sender, "ip", "link set " + SENDER_DEVICE + " up");
        // A peer that offloads segmentation bypasses the receiver's NAPI.
        run(sender, "ethtool", "-K " + SENDER_DEVICE + " tso off gso off");
        // A starved bottom half answers no ARP request, and the sender would stop.
        String neighbour = RECEIVER_ADDRESS + " lladdr " + device().hardwareAddress();
        run(sender, "ip", "neighbour replace " + neighbour + " dev " + SENDER_DEVICE + " nud permanent");
    }

    private static void run(Rig rig, String program, String arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(arguments.split(" ", -1)));
        command.add(0, locate(program).toString());
        Process process = rig.start(new ProcessBuilder(command).redirectErrorStream(true));
        String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException(program + " " + arguments + " failed in a private namespace: " + output);
        }
    }

    private static Path locate(String program) throws IOException {
        return Stream.of((System.getenv("PATH") + ":/usr/sbin:/sbin").split(File.pathSeparator, -1))
                .map(folder -> Path.of(folder, program))
                .filter(path -> path.isAbsolute() && Files.isExecutable(path))
                .findFirst()
                .orElseThrow(() -> new IOException(program + " is not installed; install iproute2 and ethtool"));
    }

    @Override
    public void close() throws IOException {
        try (receiver) {
            sender.close();
        }
    }
}
