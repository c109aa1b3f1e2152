package dev.irqledger.host;

import com.sun.jna.Function;
import com.sun.jna.Pointer;
import dev.irqledger.host.libc.LibC;
import dev.irqledger.host.libc.NativeAccess;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Makes a few x86-64 instructions callable, as Java has no way to say {@code rdtsc}. */
final class MachineCode {
    /** {@code rdtsc; shl rdx, 32; or rax, rdx} */
    static final String TSC_TO_RAX = "0f31" + "48c1e220" + "4809d0";

    private static final int PAGE = 4096;
    private static final int READ_WRITE = 0x3;
    private static final int READ_EXECUTE = 0x5;
    private static final int PRIVATE_ANONYMOUS = 0x22;

    private MachineCode() {}

    /** Null on other processors, and where native calls fail. The page is never writable and executable at once. */
    static @Nullable Function map(String hex) {
        if (!"amd64".equals(System.getProperty("os.arch")) || !NativeAccess.available()) {
            return null;
        }
        long page = LibC.mmap(0, PAGE, READ_WRITE, PRIVATE_ANONYMOUS, -1, 0);
        if (page == -1) {
            return null;
        }
        byte[] instructions = HexFormat.of().parseHex(hex);
        Pointer code = new Pointer(page);
        code.write(0, instructions, 0, instructions.length);
        if (LibC.mprotect(page, PAGE, READ_EXECUTE) != 0) {
            LibC.munmap(page, PAGE);
            return null;
        }
        return Function.getFunction(code);
    }
}
