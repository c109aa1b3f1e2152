package dev.irqledger.enforce;

import dev.irqledger.host.control.NapiThreads;
import dev.irqledger.host.control.NetDevice;
import dev.irqledger.host.control.NetworkNamespace;
import dev.irqledger.host.control.SchedulingClass;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** A device and its NAPI threads as they were found. The namespace is named by its inode, and threads by their ids. */
record OldState(
        long namespace,
        String device,
        int index,
        String hardwareAddress,
        String threaded,
        long enforcerPid,
        Map<Integer, SchedulingClass> threads) {

    static OldState of(NetDevice device) throws IOException {
        return new OldState(
                device.namespace().inode(),
                device.name(),
                device.index(),
                device.hardwareAddress(),
                device.threaded(),
                ProcessHandle.current().pid(),
                Map.of());
    }

    OldState withThread(int tid, SchedulingClass found) {
        Map<Integer, SchedulingClass> more = new HashMap<>(threads);
        more.put(tid, found);
        return new OldState(namespace, device, index, hardwareAddress, threaded, enforcerPid, more);
    }

    /** Returns false if the device is not there. Inodes and indexes are reused, so its address has to agree too. */
    boolean restoreIn(NetworkNamespace place) throws IOException {
        Optional<NetDevice> found = NetDevice.allIn(place).stream()
                .filter(candidate -> candidate.index() == index)
                .filter(candidate -> candidate.hardwareAddress().equals(hardwareAddress))
                .findFirst();
        if (found.isEmpty()) {
            return false;
        }
        // Threads outlive threaded mode on some kernels. Only an id that is still one of this device's is touched.
        for (int tid : threads.isEmpty() ? threads.keySet() : new NapiThreads(found.get()).list()) {
            SchedulingClass old = threads.get(tid);
            if (old != null) {
                old.applyTo(tid);
            }
        }
        if (!found.get().threaded().equals(threaded)) {
            found.get().setThreaded(threaded);
        }
        return true;
    }
}
