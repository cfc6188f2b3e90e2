package org.h2prob.internal.tools.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Objects;
import org.h2prob.internal.tools.output.Console;
import org.h2prob.internal.tools.output.Failure;
import org.h2prob.internal.tools.output.StandardOutput;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. Exits with 0, with 1 for a failure, or with 2 for a wrong call. */
@Command(
        name = "h2prob",
        description = "Exact probabilistic queries on the H2 database.",
        version = "h2prob 0.1.0",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 100,
        subcommands = {
            QueryCommand.class,
            ImportCommand.class,
            RunCommand.class,
            ShellCommand.class,
            ReportCommand.class,
            ServeCommand.class,
            CountCommand.class,
            CompileCommand.class,
            DecomposeCommand.class,
            CommandLine.HelpCommand.class,
        })
public final class Main {
    private final Console console;

    private Main(Console console) {
        this.console = console;
    }

    /** Runs one command on the process's streams, and exits. */
    public static void main(String[] args) {
        PrintWriter out = new PrintWriter(new StandardOutput(), false, UTF_8);
        System.exit(execute(new Console(System.in, out, new PrintWriter(System.err, true, UTF_8), true), args));
    }

    /** Runs one command on the given streams, which are taken to be no terminal, and returns its exit status. */
    public static int execute(InputStream in, OutputStream out, OutputStream err, String... args) {
        return execute(
                new Console(in, new PrintWriter(out, false, UTF_8), new PrintWriter(err, true, UTF_8), false), args);
    }

    private static int execute(Console console, String[] args) {
        if (Arrays.stream(args).anyMatch(arg -> arg.contains("\uFFFD"))) {
            console.error("an argument has letters that this locale cannot pass to Java; set LC_ALL=C.UTF-8");
            return ExitCode.USAGE;
        }
        CommandLine commandLine = new CommandLine(new Main(console))
                .setOut(console.out())
                .setErr(console.err())
                .setExpandAtFiles(false)
                .registerConverter(Charset.class, Main::encoding)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((e, unused) -> wrongCall(console, e))
                .setExecutionExceptionHandler((e, command, parsed) -> fail(console, e));
        int status;
        try {
            status = commandLine.execute(args);
        } catch (OutOfMemoryError | StackOverflowError e) {
            status = fail(console, e);
        }
        if (console.out().checkError() && status == ExitCode.OK) {
            console.error("could not write all of the output");
            return ExitCode.SOFTWARE;
        }
        return status;
    }

    Console console() {
        return console;
    }

    private static Charset encoding(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new TypeConversionException(
                    "'" + name + "' is not an encoding such as UTF-8, UTF-16 or windows-1252");
        }
    }

    private static int wrongCall(Console console, ParameterException e) {
        CommandLine command = e.getCommandLine();
        console.error(Objects.toString(e.getMessage()));
        if (command.getParent() == null && !UnmatchedArgumentException.printSuggestions(e, console.err())) {
            command.usage(console.err());
        } else {
            console.err().println("Try '" + command.getCommandSpec().qualifiedName() + " --help'.");
        }
        return ExitCode.USAGE;
    }

    private static int fail(Console console, Throwable e) {
        console.error(Failure.describe(e));
        if (Boolean.getBoolean("h2prob.trace")) {
            e.printStackTrace(console.err());
        }
        return ExitCode.SOFTWARE;
    }
}
