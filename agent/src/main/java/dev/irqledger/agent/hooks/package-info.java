/**
 * Where the JDK and Netty receive and send datagrams, and the weaving of calls into those places.
 * Woven code never branches and never changes a class's shape, so it can be added and removed at run time.
 */
package dev.irqledger.agent.hooks;
