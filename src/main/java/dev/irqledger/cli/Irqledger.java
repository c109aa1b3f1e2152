package dev.irqledger.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.irqledger.agent.options.Endpoint;
import dev.irqledger.agent.options.Units;
import dev.irqledger.input.BadInputException;
import dev.irqledger.record.SignalGuard;
import dev.irqledger.report.Terminal;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. Exits with 0 on success, 2 for wrong usage or bad input, and 1 for any other failure. */
@Command(
        name = "irqledger",
        description = "Charges Linux's packet receive work to the JVM threads that caused it.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {
            DemoCommand.class,
            ReportCommand.class,
            ReplayCommand.class,
            SimulateCommand.class,
            PaperCommand.class,
            LabCommand.class,
            ProbeCommand.class,
            RecordCommand.class,
            AttachCommand.class,
            TopCommand.class,
            CalibrateCommand.class,
            EnforceCommand.class,
            DoctorCommand.class
        },
        footer = {
            "",
            "Examples:",
            "  irqledger demo",
            "  java -javaagent:irqledger-agent.jar=file=run.jsonl -jar server.jar",
            "  irqledger report run.jsonl"
        })
public final class Irqledger {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    @Option(names = "--verbose", scope = ScopeType.INHERIT, description = "Show the stack trace of a failure.")
    private boolean verbose;

    private Irqledger() {}

    public static void main(String[] args) {
        Locale.setDefault(Locale.ROOT);
        PrintWriter out = new PrintWriter(new FileOutputStream(FileDescriptor.out), true, UTF_8);
        PrintWriter err = new PrintWriter(new FileOutputStream(FileDescriptor.err), true, UTF_8);
        int status;
        try {
            status = commandLine().setOut(out).setErr(err).execute(args);
        } catch (OutOfMemoryError e) {
            err.println("irqledger: out of memory; give the JVM more, as with IRQLEDGER_JAVA_OPTS=-Xmx2g");
            status = ExitCode.SOFTWARE;
        }
        if (out.checkError() && status == ExitCode.OK) {
            err.println("irqledger: standard output could not be written in full");
            status = ExitCode.SOFTWARE;
        }
        SignalGuard.exit(status);
    }

    static CommandLine commandLine() {
        Irqledger root = new Irqledger();
        CommandLine line = new CommandLine(root);
        line.getCommandSpec()
                .version("irqledger " + Irqledger.class.getPackage().getImplementationVersion());
        return line.registerConverter(Duration.class, converter(Units::parseDuration))
                .registerConverter(Endpoint.class, converter(Endpoint::parse))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setUsageHelpWidth(100)
                .setParameterExceptionHandler((e, args) -> misused(e))
                .setExecutionExceptionHandler((e, command, parsed) -> root.failed(e, command.getErr()));
    }

    /** Shows a parser's own message, without picocli's class names around it. */
    private static <T> ITypeConverter<T> converter(Function<String, T> parser) {
        return text -> {
            try {
                return parser.apply(text);
            } catch (IllegalArgumentException e) {
                throw new TypeConversionException(e.getMessage());
            }
        };
    }

    private static int misused(ParameterException e) {
        CommandLine command = e.getCommandLine();
        PrintWriter err = command.getErr();
        err.println("irqledger: " + Terminal.inert(String.valueOf(e.getMessage())));
        UnmatchedArgumentException.printSuggestions(e, err);
        err.println("Try '" + command.getCommandSpec().qualifiedName() + " --help'.");
        return ExitCode.USAGE;
    }

    private int failed(Exception e, PrintWriter err) {
        String message = Objects.requireNonNullElse(e.getMessage(), e + "; --verbose shows where");
        err.print("irqledger: ");
        message.lines().map(Terminal::inert).forEach(err::println);
        if (verbose) {
            e.printStackTrace(err);
        }
        return e instanceof BadInputException ? ExitCode.USAGE : ExitCode.SOFTWARE;
    }
}
