package dev.irqledger.capture;

import dev.irqledger.input.BadInputException;
import dev.irqledger.input.Input;
import dev.irqledger.units.Figures;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntPredicate;

/**
 * The UDP datagrams of a capture.
 *
 * @param ports by rising destination port; never empty
 * @param notes sentences on what was skipped or mended
 */
public record Capture(List<PortArrivals> ports, List<String> notes) {
    /** Some 40 MB of arrival times. */
    public static final int MAX_DATAGRAMS = 10_000_000;

    /** Returns whether the input begins as a pcap or pcapng file does. Nothing is consumed. */
    public static boolean recognises(Input input) {
        byte[] magic = input.peek(Integer.BYTES);
        return Pcap.begins(magic) || Pcapng.begins(magic);
    }

    /** Reads the datagrams for the wanted ports. A capture that is cut short is used up to the cut, with a warning. */
    public static Capture read(Input input, IntPredicate wanted, Consumer<String> warnings) {
        var collector = new Collector(input.name(), wanted);
        var stream = new CaptureStream(input);
        boolean cut = false;
        try {
            if (Pcapng.begins(input.peek(Integer.BYTES))) {
                new Pcapng(stream, collector).read();
            } else {
                Pcap.read(stream, collector);
            }
        } catch (EOFException e) {
            cut = true;
        } catch (IOException e) {
            throw input.unreadable(e);
        }
        if (cut || input.cutShort()) {
            warnings.accept(input.name() + ": the capture is cut short after " + Figures.count(collector.frames)
                    + " packets, and was read up to there");
        }
        return collector.capture();
    }

    /** Returns the time of the first datagram. */
    public long startNs() {
        return ports.stream().mapToLong(PortArrivals::firstNs).min().orElseThrow();
    }

    /** Returns the time from the first datagram to the last. */
    public long spanNs() {
        return ports.stream().mapToLong(PortArrivals::lastNs).max().orElseThrow() - startNs();
    }

    private static final class Collector implements FrameListener {
        private final Map<Integer, PortArrivals> ports = new TreeMap<>();
        private final String name;
        private final IntPredicate wanted;
        private long frames;
        private long datagrams;
        private long reordered;
        private long unknownLink;
        private int lastUnknownLinkType;

        Collector(String name, IntPredicate wanted) {
            this.name = name;
            this.wanted = wanted;
        }

        @Override
        public void frame(long timeNs, int linkType, ByteBuffer head) {
            frames++;
            if (!Frames.knows(linkType)) {
                unknownLink++;
                lastUnknownLinkType = linkType;
                return;
            }
            Frames.Datagram datagram = Frames.datagram(linkType, head);
            if (datagram == null || !wanted.test(datagram.port())) {
                return;
            }
            if (++datagrams > MAX_DATAGRAMS) {
                throw new BadInputException(name + ": over the limit of " + Figures.count(MAX_DATAGRAMS)
                        + " datagrams; choose ports with --port, or split the capture with editcap -c");
            }
            PortArrivals port = ports.computeIfAbsent(datagram.port(), number -> new PortArrivals(number, timeNs));
            reordered += timeNs < port.lastNs() ? 1 : 0;
            port.add(timeNs, datagram.payloadBytes());
        }

        Capture capture() {
            String links = "link type " + lastUnknownLinkType + " is not Ethernet, Linux cooked, loopback or raw IP";
            if (ports.isEmpty()) {
                throw new BadInputException(name + ": no UDP datagram to replay among its " + Figures.count(frames)
                        + " packets" + (unknownLink > 0 ? "; " + links : ""));
            }
            List<String> notes = new ArrayList<>();
            if (frames > datagrams) {
                notes.add("Packets left out, as later fragments or as not UDP for the ports replayed: "
                        + Figures.count(frames - datagrams) + (unknownLink > 0 ? " (" + links + ")." : "."));
            }
            if (reordered > 0) {
                notes.add("Datagrams stamped earlier than one before them, which arrive together with that one: "
                        + Figures.count(reordered) + ".");
            }
            return new Capture(List.copyOf(ports.values()), notes);
        }
    }
}
