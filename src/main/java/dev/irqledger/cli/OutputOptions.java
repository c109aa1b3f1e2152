package dev.irqledger.cli;

import dev.irqledger.input.BadInputException;
import dev.irqledger.input.FileProblem;
import dev.irqledger.report.Terminal;
import dev.irqledger.trace.TraceReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Where a command's result goes, and in which format. */
final class OutputOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(names = "--format", paramLabel = "FORMAT", description = "text (default), json, csv or html, as applies.")
    private @Nullable Format format;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Write the result to FILE; its extension picks the format.")
    private @Nullable Path file;

    /** The format asked for. Call it before the work, so that a wrong format or path costs the user no time. */
    Format format(Format... offered) {
        Format chosen = format != null ? format : formatOfFile();
        if (!List.of(offered).contains(chosen)) {
            throw new BadInputException(
                    command.name() + " has no " + chosen + " format; choose from " + List.of(offered));
        }
        if (file != null && !toStandardOutput()) {
            checkTarget(file);
        }
        return chosen;
    }

    private Format formatOfFile() {
        String name = String.valueOf(file).toLowerCase(Locale.ROOT);
        for (Format candidate : Format.values()) {
            if (name.endsWith("." + candidate)) {
                return candidate;
            }
        }
        return name.endsWith(".htm") ? Format.HTML : Format.TEXT;
    }

    /** Refuses the path of an output if it cannot be written, or if the command line names that file twice. */
    void checkTarget(Path target) {
        checkWritable(target);
        long uses = command.args().stream()
                .map(argument -> argument.<Object>getValue())
                .flatMap(value -> value instanceof List<?> values ? values.stream() : Stream.ofNullable(value))
                .filter(value -> value instanceof Path path && sameFile(path, target))
                .count();
        if (uses > 1) {
            throw new BadInputException(
                    target + ": this is an input or another output, which is never overwritten; choose another name");
        }
    }

    private static boolean sameFile(Path one, Path other) {
        try {
            return Files.isRegularFile(one)
                    ? Files.isSameFile(one, other)
                    : one.toAbsolutePath()
                            .normalize()
                            .equals(other.toAbsolutePath().normalize());
        } catch (IOException e) {
            return false; // only one of the two exists
        }
    }

    /** Refuses a path that cannot take a result, or that holds a trace. */
    static void checkWritable(Path target) {
        Path folder = target.toAbsolutePath().getParent();
        if (folder == null || Files.isDirectory(target)) {
            throw new BadInputException(target + ": this is a folder; name a file in it");
        } else if (!Files.isDirectory(folder)) {
            throw new BadInputException(target + ": the folder " + folder + " does not exist");
        } else if (!Files.isWritable(Files.exists(target) ? target : folder)) {
            throw new BadInputException(target + ": permission denied");
        } else if (TraceReader.isTrace(target)) {
            throw new BadInputException(target + ": this is a trace, which is never overwritten; choose another name");
        }
    }

    private boolean toStandardOutput() {
        return String.valueOf(file).equals("-");
    }

    void print(String result) {
        if (file == null || toStandardOutput()) {
            PrintWriter out = command.commandLine().getOut();
            out.print(result);
            out.flush();
        } else {
            write(file, result);
        }
    }

    static void write(Path file, String result) {
        try {
            Files.write(file, result.getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(file + ": " + FileProblem.describe(e), e);
        }
    }

    /** Tells standard error what the command is doing. */
    void progress(String message) {
        command.commandLine().getErr().println(Terminal.inert(message));
    }

    void warn(String message) {
        progress(Terminal.warning(message));
    }
}
