package dev.irqledger.benchmarks.overhead;

import static net.bytebuddy.matcher.ElementMatchers.named;
import static net.bytebuddy.matcher.ElementMatchers.none;

import java.lang.instrument.Instrumentation;
import net.bytebuddy.agent.builder.AgentBuilder;
import net.bytebuddy.asm.Advice;

/** The yardstick for start-up: an agent with one hook, written in the usual way. */
public final class PlainAgent {
    /** The system property that the hook sets, to its own name. */
    static final String FIRED = "plain.agent.fired";

    private PlainAgent() {}

    public static void premain(String arguments, Instrumentation instrumentation) {
        new AgentBuilder.Default()
                .with(AgentBuilder.RedefinitionStrategy.RETRANSFORMATION)
                .disableClassFormatChanges()
                .ignore(none())
                .type(named("sun.nio.ch.DatagramChannelImpl"))
                .transform((type, description, loader, module, domain) ->
                        type.visit(Advice.to(PlainAgent.class).on(named("receive"))))
                .installOn(instrumentation);
    }

    @Advice.OnMethodExit
    static void received() {
        System.setProperty(FIRED, FIRED);
    }
}
