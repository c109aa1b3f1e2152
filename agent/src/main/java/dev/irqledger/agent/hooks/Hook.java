package dev.irqledger.agent.hooks;

import java.util.function.Consumer;

/**
 * One call to the bridge, and where it goes.
 *
 * @param method the start of the name and descriptor of the methods to weave into; empty for all
 * @param callee for a hook beside a call, a part of that call's {@code owner.name(descriptor)}
 * @param essential whether counts would be wrong without it, so that the class is better left alone
 */
record Hook(String method, Place place, String callee, Consumer<Code> code, boolean essential) {
    enum Place {
        ENTRY,
        /** Before each normal return, with the result on the stack. */
        EXIT,
        /** With the call's arguments on the stack. */
        BEFORE_CALL,
        /** With the call's result on the stack. */
        AFTER_CALL
    }

    static Hook onEntry(String method, Consumer<Code> code) {
        return new Hook(method, Place.ENTRY, "", code, false);
    }

    static Hook onExit(String method, Consumer<Code> code) {
        return new Hook(method, Place.EXIT, "", code, false);
    }

    static Hook beforeCall(String method, String callee, Consumer<Code> code) {
        return new Hook(method, Place.BEFORE_CALL, callee, code, false);
    }

    static Hook afterCall(String method, String callee, Consumer<Code> code) {
        return new Hook(method, Place.AFTER_CALL, callee, code, false);
    }

    Hook asEssential() {
        return new Hook(method, place, callee, code, true);
    }
}
