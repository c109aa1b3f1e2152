package dev.irqledger.host.control;

import com.sun.jna.Native;
import dev.irqledger.host.libc.LibC;
import dev.irqledger.host.libc.NativeAccess;
import java.io.IOException;
import java.util.Optional;
import java.util.function.IntSupplier;

/** Makes a call to {@link LibC}, and turns its failure into an exception that says what was being tried. */
final class SystemCall {
    private SystemCall() {}

    static int to(String attempt, IntSupplier call) throws IOException {
        Optional<String> problem = NativeAccess.problem();
        if (problem.isPresent()) {
            throw new IOException("cannot " + attempt + ": " + problem.get());
        }
        int result = call.getAsInt();
        if (result < 0) {
            throw new IOException("cannot " + attempt + ": " + LibC.strerror(Native.getLastError()));
        }
        return result;
    }
}
