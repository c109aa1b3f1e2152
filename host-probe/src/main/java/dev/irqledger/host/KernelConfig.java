package dev.irqledger.host;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;

/** The few build options of the kernel that bear on accounting. */
record KernelConfig(Map<String, String> options) {
    private static final List<String> WANTED =
            List.of("CONFIG_HZ", "CONFIG_X86", "CONFIG_IRQ_TIME_ACCOUNTING", "CONFIG_VIRT_CPU_ACCOUNTING_NATIVE");

    /** From the first of {@code files} that can be read; empty if none can, as in most containers. */
    static KernelConfig read(List<Path> files) {
        return new KernelConfig(files.stream()
                .map(KernelConfig::parse)
                .filter(options -> !options.isEmpty())
                .findFirst()
                .orElse(Map.of()));
    }

    private static Map<String, String> parse(Path file) {
        Map<String, String> options = new HashMap<>();
        try (InputStream raw = Files.newInputStream(file);
                InputStream in = file.toString().endsWith(".gz") ? new GZIPInputStream(raw, 8192) : raw;
                BufferedReader lines = new BufferedReader(new InputStreamReader(in, StandardCharsets.ISO_8859_1))) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                int equals = line.indexOf('=');
                if (equals > 0 && WANTED.contains(line.substring(0, equals))) {
                    options.put(line.substring(0, equals), line.substring(equals + 1));
                }
            }
            return options;
        } catch (IOException e) {
            return Map.of();
        }
    }

    boolean found() {
        return !options.isEmpty();
    }

    boolean enabled(String option) {
        return "y".equals(options.get(option));
    }

    /** 0 if unknown. */
    int tickHz() {
        String hz = options.getOrDefault("CONFIG_HZ", "");
        return hz.matches("\\d{1,5}") ? Integer.parseInt(hz) : 0;
    }
}
