package dev.irqledger.system.apps;

import static net.bytebuddy.matcher.ElementMatchers.named;
import static net.bytebuddy.matcher.ElementMatchers.none;

import com.sun.jna.NativeLibrary;
import java.lang.instrument.Instrumentation;
import java.util.List;
import net.bytebuddy.agent.builder.AgentBuilder;
import net.bytebuddy.asm.Advice;
import org.slf4j.LoggerFactory;

/** An application with its own JNA, SLF4J and Byte Buddy, and an agent of its own on the same JDK method. */
public final class Neighbours {
    private static final String FIRED = "neighbour.fired";

    private Neighbours() {}

    public static void premain(String arguments, Instrumentation instrumentation) {
        new AgentBuilder.Default()
                .disableClassFormatChanges()
                .with(AgentBuilder.RedefinitionStrategy.RETRANSFORMATION)
                .ignore(none())
                .type(named("sun.nio.ch.DatagramChannelImpl"))
                .transform((builder, type, loader, module, domain) ->
                        builder.visit(Advice.to(Neighbours.class).on(named("receiveIntoNativeBuffer"))))
                .installOn(instrumentation);
    }

    @Advice.OnMethodExit
    static void afterReceive() {
        System.setProperty(FIRED, "true");
    }

    public static void main(String[] args) throws Exception {
        LoggerFactory.getLogger(Neighbours.class).debug("starting");
        int pid = NativeLibrary.getInstance("c").getFunction("getpid").invokeInt(new Object[0]);
        System.out.println("JNA works: " + (pid == ProcessHandle.current().pid()));
        boolean opened = List.of("java.lang", "java.io", "java.net", "sun.nio.ch").stream()
                .anyMatch(name -> Object.class.getModule().isOpen(name, Neighbours.class.getModule()));
        System.out.println("JDK opened to the application: " + opened);
        JdkPaths.main(args);
        System.out.println("other agent fired: " + Boolean.getBoolean(FIRED));
    }
}
